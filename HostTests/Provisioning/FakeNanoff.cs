using System.Buffers.Binary;
using System.Reflection;
using System.Runtime.Versioning;
using System.Text;
using NanoMote.HostTests.Cli;

namespace NanoMote.HostTests.Provisioning;

/// <summary>
/// A script with the arguments, messages and statuses of nanoff 2.5. Its port is a file that names the connected board, and
/// each board is a folder.
/// </summary>
[UnsupportedOSPlatform("windows")]
internal sealed class FakeNanoff
{
    private const string Script = """
        #!/bin/sh
        cd "$(dirname "$0")" || exit 1
        echo "$1 $2" >> calls
        echo ".NET nanoFramework Firmware Flasher v$(cat version)"
        [ "$(cat version)" = 2.5.162 ] || exit 1
        serial=$(cat port); board=board-$serial; mkdir -p "$board"
        fail() { echo "Error E$1: It failed."; exit $(($1 % 256)); }
        [ -e busy ] && fail 6002
        [ "$1" = --update ] || [ -e "$board/target" ] || fail 2001
        case "$1 $2 $3 $4 $5" in
          "--update --target $3 --serialport $PWD/port") echo "$3" > "$board/target" ;;
          "--nanodevice --devicedetails --serialport $PWD/port ")
            printf '  Target:   %s\r\n\r\nSerial Numbers (module, system):\r\n  0000\r\n  10000%s\r\n\r\n' \
              "$(cat "$board/target")" "$serial"
            echo "Native Assemblies:"; cat natives ;;
          "--nanodevice --deploy --serialport $PWD/port --image") [ -e unplugged ] && fail 2002; cp "$6" "$board/image" ;;
          "--filedeployment $2 --serialport $PWD/port ")
            from=$(sed 's/.*"SourceFilePath":"\([^"]*\)".*/\1/' "$2")
            to=$(sed 's/.*"DestinationFilePath":"I:..\([^"]*\)".*/\1/' "$2")
            printf 'Deploying file %s to I:\\%s...' "$from" "$to"
            if [ -e full ]; then printf '\nError deploying content file\n'; else cp "$from" "$board/$to" && echo OK; fi ;;
          *) echo "Unknown option"; exit 40 ;;
        esac
        """;

    private readonly Tool _tool;

    public FakeNanoff(Tool tool)
    {
        _tool = tool;
        File.SetUnixFileMode(tool.Write("nan off", Script), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        tool.Write("version", "2.5.162");
        tool.Write("calls", "");
        tool.Write("natives", $"{Core}\n  nanoFramework.EspNow v100.0.0.1, checksum 0x65E7BDBE\n");
        Connect(1);
        foreach (string firmware in (string[])["Sensor", "Leader"])
        {
            File.WriteAllBytes(
                ImagePath(firmware),
                    [.. CoreLibrary(), .. Assembly("nanoFramework.EspNow", 0x65E7BDBE), .. Assembly(firmware, 0)]);
        }
    }

    public static string Core => "  mscorlib v100.5.0.24, checksum 0x1549C856";

    public string[] Options =>
        ["--nanoff", _tool.PathOf("nan off"), "--port", _tool.PathOf("port"), "--firmware", _tool.PathOf("")];

    public string[] Calls => File.ReadAllLines(_tool.PathOf("calls"));

    public string ImagePath(string firmware) => _tool.PathOf($"NanoMote.{firmware}.bin");

    public void Connect(int board) => _tool.Write("port", $"{board}");

    public string On(int board, string file) => _tool.PathOf($"board-{board}/{file}");

    /// <summary>The real one, from the package.</summary>
    private static byte[] CoreLibrary() =>
        File.ReadAllBytes(typeof(Tool).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(item => item.Key == "CoreLibraryPackage").Value + "/1.17.11/lib/mscorlib.pe");

    private static byte[] Assembly(string name, uint checksum)
    {
        byte[] bytes = new byte[160];
        "NFMRK1"u8.CopyTo(bytes);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(20), checksum);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(84), 124);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(100), bytes.Length - 2);
        Encoding.UTF8.GetBytes(name).CopyTo(bytes, 124);
        return bytes;
    }
}
