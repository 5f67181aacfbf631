using System.Net;
using Microsoft.AspNetCore.Http;

namespace NanoMote.Monitor;

/// <summary>
/// Keeps other web sites that the operator has open from reading the page's data, framing it or working its controls.
/// </summary>
internal static class SiteGuard
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Sets the protective headers, and gives the reason to refuse a request; null to serve it.</summary>
    public static string? Check(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";

        // Another site can point a name of its own at this computer, but cannot own an address or "localhost".
        HttpRequest request = context.Request;
        if (request.Host.Host != "localhost" && !IPAddress.TryParse(request.Host.Host, out _))
        {
            return "Open the monitor by its address, or as localhost.";
        }

        string? origin = request.Headers.Origin;
        string? site = request.Headers["Sec-Fetch-Site"];
        bool isRead = HttpMethods.IsGet(request.Method);
        bool isOurs = (origin is null ? isRead : origin == $"http://{request.Host}") && site is null or "same-origin" or "none";
        return isOurs || (isRead && request.Path == "/") ? null : "Only the monitor's own page may ask for this.";
    }
}
