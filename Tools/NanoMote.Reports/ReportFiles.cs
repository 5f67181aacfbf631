using System.Text;
using NanoMote.Deployments;

namespace NanoMote.Reports;

/// <summary>
/// Writes pages and maps. Nobody asked for them by name, so they replace only their like, and a failure only warns.
/// </summary>
internal sealed class ReportFiles(Action<string> warn)
{
    private readonly List<string> _written = [];

    public IReadOnlyList<string> Written => _written;

    public void WritePage(string path, Report report) =>
        Write(path, ReportPage.Signature, writer => ReportPage.Write(writer, report));

    public void WriteMap(string path, ReportedRun run) => Write(path, MapSvg.Signature, new MapSvg(run).Write);

    private static bool BeginsWith(string path, string signature)
    {
        try
        {
            // A pipe or a device has no length, and opening it might wait for ever.
            if (new FileInfo(RealPath.Of(path)) is not { Exists: true } file || file.Length < signature.Length)
            {
                return false;
            }

            using FileStream stream = file.OpenRead();
            byte[] start = new byte[signature.Length];
            stream.ReadExactly(start);
            return Encoding.UTF8.GetString(start) == signature;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void Write(string path, string signature, Action<TextWriter> write)
    {
        if (Path.Exists(path) && !BeginsWith(path, signature))
        {
            warn($"{path}: this is not a report of nanomote, so it is left as it is. Move it, or add --no-report.");
            return;
        }

        try
        {
            OutputFile.Write(path, write);
            _written.Add(path);
        }
        catch (InputException fault)
        {
            warn(fault.Message);
        }
    }
}
