using System.Security.Cryptography;
using System.Text;
using NanoMote.HostTests.Deployments;
using NanoMote.Leaders;

namespace NanoMote.HostTests.Coding;

/// <summary>
/// Leaders decode each other's vectors only while they compute the same bits. The revision in the state hash keeps two versions
/// of the firmware from trying, so it must rise whenever those bits change.
/// </summary>
public sealed class RevisionTests
{
    // The conformance cases, by the start of their lines, that fix what leaders in step must compute alike: the arithmetic, the
    // filters, checkpoints and the coding. Only the network cases reach the codebooks.
    private static readonly string[] _governed =
    [
        "numerics/", "coding/", "quantizer/", "mixtures/", "track/", "family/", "network/leader ", "network/parallel ",
        "network/parallel-vectors ", "network/parallel-lloyd-max ", "network/parallel-silence ",
    ];

    // For each revision from 1 on, a hash of those cases' digests. Add to the end, and never change an entry.
    private static readonly string[] _fingerprints = ["9046b3afca3cd240"];

    private static string[] Digests => File.ReadAllLines(Checkout.PathOf("HostTests/Firmware/Conformance/digests.txt"));

    [Fact]
    public void The_revision_rises_whenever_the_digests_that_it_governs_change()
    {
        string? fault = Check(Digests, ActiveSet.Revision);

        Assert.True(fault == null, fault);
    }

    [Fact]
    public void A_change_to_any_governed_case_asks_for_the_next_revision() => Assert.All(_governed, start =>
    {
        int last = _fingerprints.Length;
        string[] changed = [.. Digests.Select(line => line.StartsWith(start, StringComparison.Ordinal) ? line + "0" : line)];

        Assert.NotEqual(Fingerprint(Digests), Fingerprint(changed));
        Assert.Contains($"Revision to {last + 1}", Check(changed, last), StringComparison.Ordinal);
    });

    [Fact]
    public void A_raised_revision_asks_for_its_fingerprint() =>
        Assert.Contains(Fingerprint(Digests), Check(Digests, _fingerprints.Length + 1), StringComparison.Ordinal);

    private static string? Check(string[] digests, int revision)
    {
        string fingerprint = Fingerprint(digests);
        if (revision != _fingerprints.Length)
        {
            return $"""
                ActiveSet.Revision is {revision}, but RevisionTests has {_fingerprints.Length} fingerprints. Update digests.txt
                (docs/conformance.md) after raising it. Then add its fingerprint, now "{fingerprint}", to the list.
                """;
        }

        return fingerprint == _fingerprints[^1] ? null : $"""
            The conformance digests of the filter or the coding have changed, so a leader with this firmware could misread the
            vectors of one with the last. Raise ActiveSet.Revision to {revision + 1}, and update digests.txt again
            (docs/conformance.md), since the state hash includes the revision. This test then gives the fingerprint to add.
            """;
    }

    private static string Fingerprint(string[] digests)
    {
        IEnumerable<string> lines =
            digests.Where(line => _governed.Any(start => line.StartsWith(start, StringComparison.Ordinal)));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))))[..16];
    }
}
