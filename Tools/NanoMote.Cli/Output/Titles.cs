using NanoMote.Deployments;
using NanoMote.Planning;

namespace NanoMote.Cli;

/// <summary>Parts of the titles of tables and reports.</summary>
internal static class Titles
{
    /// <summary>The count of particles after some leading text; nothing if none of the fields has a cloud.</summary>
    public static string Particles(string lead, params IEnumerable<Deployment> fields) =>
        fields.Max(Choices.Particles) is { } count ? $"{lead}{count} particles" : "";
}
