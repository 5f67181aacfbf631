using System.Net;
using NanoMote.Deployments;
using NanoMote.HostTests.Deployments;
using NanoMote.Monitor;

namespace NanoMote.HostTests.Monitor;

public sealed class MapServerTests : IDisposable
{
    private readonly LogReader _log = new(Checkout.PathOf("HostTests/Tools/Monitor/Samples/format-1.nmlog"));
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Playback _playback;
    private readonly MapServer _server;

    public MapServerTests()
    {
        _playback = new Playback(_log, _log.Events, 1);
        _server = new MapServer(new IPEndPoint(IPAddress.Loopback, 0), _log.Plan.Field, null, _playback.Snapshot, _playback);
    }

    public void Dispose()
    {
        _client.Dispose();
        _server.Dispose();
        _playback.Dispose();
    }

    [Theory]
    [InlineData("/state", null, null, HttpStatusCode.OK)]
    [InlineData("/state", "Host", "localhost:1234", HttpStatusCode.OK)]
    [InlineData("/state", "Host", "[::1]:1234", HttpStatusCode.OK)]
    [InlineData("/", "Sec-Fetch-Site", "cross-site", HttpStatusCode.OK)]
    [InlineData("/", "Host", "rebound.example", HttpStatusCode.Forbidden)]
    [InlineData("/state", "Host", "localhost.example", HttpStatusCode.Forbidden)]
    [InlineData("/state", "Origin", "http://other.example", HttpStatusCode.Forbidden)]
    [InlineData("/field", "Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden)]
    public async Task Only_the_page_itself_may_read(string path, string? header, string? value, HttpStatusCode status)
    {
        using HttpResponseMessage response = await Ask(new(HttpMethod.Get, _server.Url + path), header, value);

        Assert.Equal(status, response.StatusCode);
        Assert.Contains(
            "default-src 'none'", response.Headers.GetValues("Content-Security-Policy").Single(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("own", """{"speed":7}""", HttpStatusCode.OK)]
    [InlineData("own", "{", HttpStatusCode.BadRequest)]
    [InlineData("http://127.0.0.1:1", """{"speed":7}""", HttpStatusCode.Forbidden)]
    [InlineData("null", """{"speed":7}""", HttpStatusCode.Forbidden)]
    [InlineData(null, """{"speed":7}""", HttpStatusCode.Forbidden)]
    public async Task Only_the_page_itself_may_work_the_controls(string? origin, string body, HttpStatusCode status)
    {
        HttpRequestMessage request = new(HttpMethod.Post, $"{_server.Url}/playback") { Content = new StringContent(body) };

        using HttpResponseMessage response =
            await Ask(request, origin is null ? null : "Origin", origin == "own" ? _server.Url : origin);

        Assert.Equal(status, response.StatusCode);
        Assert.Equal(status == HttpStatusCode.OK ? 7 : 1, _playback.Snapshot().Playback!.Speed);
    }

    [Fact]
    public void A_port_in_use_is_bad_input() => Assert.Throws<InputException>(() =>
        new MapServer(new IPEndPoint(IPAddress.Loopback, new Uri(_server.Url).Port), _log.Plan.Field, null, _playback.Snapshot));

    private Task<HttpResponseMessage> Ask(HttpRequestMessage request, string? header, string? value)
    {
        if (header is not null)
        {
            request.Headers.Add(header, value);
        }

        return _client.SendAsync(request);
    }
}
