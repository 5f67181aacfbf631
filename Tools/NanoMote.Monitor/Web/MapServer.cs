using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Monitor;

/// <summary>Serves the page, the field and snapshots of it. The page asks for a snapshot a few times a second.</summary>
internal sealed class MapServer : IDisposable
{
    private static readonly JsonSerializerOptions _json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        NumberHandling = JsonNumberHandling.Strict,
    };

    private static readonly Dictionary<string, string> _types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    private readonly WebApplication _app;

    /// <param name="listen">Port 0 takes any that is free.</param>
    /// <param name="field">What to draw.</param>
    /// <param name="floorPlan">What to draw under it.</param>
    /// <param name="snapshot">Describes the present.</param>
    /// <param name="playback">The replay that the page may control, if this is one.</param>
    public MapServer(IPEndPoint listen, Field field, FloorPlan? floorPlan, Func<Snapshot> snapshot, Playback? playback = null)
    {
        // The empty builder reads no settings from the environment or the working folder.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server =>
        {
            server.Listen(listen);
            server.Limits.MaxRequestBodySize = 1024;
        });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        _app = builder.Build();
        _app.Use((context, next) => SiteGuard.Check(context) is { } reason ? Refuse(context, reason) : next(context));

        // A page that outlives its server learns from this number that it must fetch the field again.
        string session = Guid.NewGuid().ToString("N");
        Get("/field", context => context.Response.WriteAsJsonAsync(Describe(field, floorPlan, session), _json));
        Get("/state", context => context.Response.WriteAsJsonAsync(new { session, snapshot = snapshot() }, _json));
        ServePage();
        if (floorPlan is not null)
        {
            Get("/plan", context =>
            {
                // An SVG may hold scripts, and must not run them even if it is opened by itself.
                context.Response.Headers.ContentSecurityPolicy =
                    "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";
                return Send(context, floorPlan.ContentType, floorPlan.Image);
            });
        }

        if (playback is not null)
        {
            _app.MapPost("/playback", context => Control(context, playback));
        }

        Start(listen);
    }

    public string Url => _app.Urls.Single();

    public void Dispose()
    {
        using CancellationTokenSource timeout = new(TimeSpan.FromMilliseconds(300));
        _app.StopAsync(timeout.Token).GetAwaiter().GetResult();
        ((IDisposable)_app).Dispose();
    }

    private static object Describe(Field field, FloorPlan? floorPlan, string session) => new
    {
        session,
        field.Deployment.Name,
        field.Deployment.Protocol,
        field.Deployment.StepS,
        field.Deployment.Monitor.HealthEveryS,
        field.Deployment.Area,
        PlanBox = floorPlan?.Box,
        Motes = field.Nodes.Select(node => new
        {
            node.Id,
            node.X,
            node.Y,
            Role = node == field.Gateway ? "gateway" : node.IsLeader ? "leader" : "sensor",
        }),
    };

    private static Task Refuse(HttpContext context, string reason)
    {
        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return Send(context, "text/plain; charset=utf-8", Encoding.UTF8.GetBytes(reason));
    }

    private static Task Send(HttpContext context, string type, byte[] bytes)
    {
        context.Response.ContentType = type;
        return context.Response.Body.WriteAsync(bytes, context.RequestAborted).AsTask();
    }

    private static async Task Control(HttpContext context, Playback playback)
    {
        try
        {
            PlaybackRequest? request =
                await JsonSerializer.DeserializeAsync<PlaybackRequest>(context.Request.Body, _json, context.RequestAborted);
            playback.Control(request?.IsPaused, request?.Speed, request?.AtS);
        }
        catch (JsonException)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
        }
    }

    private void Get(string path, RequestDelegate serve) => _app.MapGet(path, serve);

    private void ServePage()
    {
        foreach (string resource in typeof(MapServer).Assembly.GetManifestResourceNames())
        {
            using Stream stream = typeof(MapServer).Assembly.GetManifestResourceStream(resource)!;
            byte[] bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            string name = Path.GetFileName(resource);
            Get(name == "index.html" ? "/" : $"/{name}", context => Send(context, _types[Path.GetExtension(name)], bytes));
        }
    }

    private void Start(IPEndPoint listen)
    {
        try
        {
            _app.Start();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            ((IDisposable)_app).Dispose();
            throw new InputException($"--listen: the page cannot be served on {listen} ({error.GetBaseException().Message}). "
                + "Give another port, or 0 for any that is free.");
        }
    }

    private sealed record PlaybackRequest(bool? IsPaused, double? Speed, double? AtS);

    /// <summary>Leaves Ctrl+C to the command line.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
