using System.Buffers.Binary;
using System.Globalization;
using System.Reflection;
using System.Runtime.Versioning;
using System.Text;
using NanoMote.HostTests.Cli;
using NanoMote.HostTests.Images;

namespace NanoMote.HostTests.Provisioning;

/// <summary>
/// A script with the arguments, messages, statuses and faults of nanoff 2.5.162 when its output is a pipe. Each board is a
/// folder. A test causes a fault by writing the file that the script looks for.
/// </summary>
[UnsupportedOSPlatform("windows")]
internal sealed class FakeNanoff
{
    public const string Newest = "1.17.0.400";

    private const string Script = """
        #!/bin/sh
        cd "$(dirname "$0")" || exit 1
        echo ".NET nanoFramework Firmware Flasher v$(cat version)"
        [ "$(cat version)" = 2.5.162 ] || exit 1
        verbosity=n; release=$(cat newest); backup=yes; step=; port=; nano=
        while [ $# != 0 ]; do
          case $1 in
            --nanodevice) nano=yes ;;
            --devicedetails) step=details ;;
            --update | --deploy) step=${1#--} ;;
            --filedeployment | --networkdeployment) step=${1#--}; file=$2; shift ;;
            --image) file=$2; shift ;;
            --serialport) port=$2; shift ;;
            --target) target=$2; shift ;;
            --fwversion) release=$2; shift ;;
            --verbosity) verbosity=$2; shift ;;
            --platform) shift ;;
            --nobackupconfig) backup= ;;
            --suppressnanoffversioncheck) ;;
            *) echo "Option '$1' is unknown."; exit 40 ;;
          esac
          shift
        done
        [ "$step$nano" = details ] && step=chip
        echo "$step" >> calls
        number=$(cat connected); board=board-$number; mkdir -p "$board"

        fail() {
          if [ "$verbosity" = m ]; then echo "E$1"; else echo "Error E$1: It failed.${2:+ ($2)}"; fi
          exit $(($1 % 256))
        }
        pulled() { [ "$(cat pull 2>/dev/null)" = "$step" ] && rm pull port; }
        answers() { [ -e "$port" ] && [ ! -e busy ] && [ -e "$board/target" ] && awake; }
        awake() { [ ! -e "$board/asleep" ] && [ ! -e "$board/dead" ]; }
        reboot() { rm -f "$board/asleep"; }
        [ -e locked ] && fail 6002

        case $step in chip | update)
          [ -e "$port" ] || fail 4005
          [ -e busy ] && fail 4000 "Unable to open serial port $port: Access to the port is denied."
          [ -e needs-button ] && fail 4000 "Failed to connect to ESP32 bootloader. No sync response received." ;;
        esac
        case $step in
          chip) printf 'Connected to:\nESP32 (ESP32-D0WD-V3 (revision v3.0))\nMAC 24:0A:C4:00:01:%02X\r\n' "$number"; reboot ;;
          update)
            case $target$release in ESP*1.17.0.*) ;; *) fail 9005 ;; esac
            [ -e offline ] && fail 9007
            [ -z "$backup" ] || cat "$board"/*.cfg > config-backup 2>/dev/null
            [ "$verbosity" = m ] || fail 4000 "The handle is invalid."
            if pulled; then rm -f "$board/target"; [ -z "$backup" ] || rm -f "$board"/*.c??; fail 4003; fi
            echo "$target" > "$board/target"; echo "$release" > "$board/release"; rm -f config-backup "$board/dead"
            [ -e old-chip ] && [ "$target" = ESP32_REV3 ] && touch "$board/dead"
            reboot ;;
          details)
            answers || fail 2001 "Couldn't connect to specified nano device."
            printf '  Target:   %s\r\n  CLR Version: %s\r\n' "$(cat "$board/target")" "$(cat "$board/release")"
            printf 'Serial Numbers (module, system):\r\n  0000\r\n  100000000024AC401%X\r\n\r\nAssemblies:\r\n' "$number"
            [ -e "$board/image" ] && echo "  NanoMote.$(cat "$board/program"), 0.1.0.0"
            echo "Native Assemblies:"; cat "natives-$(cat "$board/release")" 2>/dev/null || cat natives ;;
          deploy)
            printf 'Getting details from nano device...'
            answers || fail 2002 "Missing details from  to perform deployment operation."
            printf 'OK\nDeploying managed application...'
            if pulled; then rm -f "$board/image"; fail 2002 "The port is closed."; fi
            cp "$file" "$board/image"; basename "$file" .bin | sed 's/NanoMote.//; s/-.*//' > "$board/program"; echo OK; reboot
            touch booting; while [ -e live ] && [ -e booting ]; do sleep 0.05; done; rm -f booting ;;
          networkdeployment)
            answers && ! pulled || fail 2000
            [ -e no-station ] && fail 2002
            sed 's/.*"Ssid":"\([^"]*\)".*/\1/' "$file" > "$board/ssid" ;;
          filedeployment)
            answers || fail 2000
            from=$(sed 's/.*"SourceFilePath":"\([^"]*\)".*/\1/' "$file")
            to=$(sed 's/.*"DestinationFilePath":"I:..\([^"]*\)".*/\1/' "$file")
            printf 'Deploying file %s to I:\\%s...' "$from" "$to"
            if [ -e full ] || pulled; then printf '\nError deploying content file\n'
            else cp "$from" "$board/$to" && echo OK; fi ;;
        esac
        exit 0
        """;

    private readonly Tool _tool;

    public FakeNanoff(Tool tool)
    {
        _tool = tool;
        File.SetUnixFileMode(tool.Write("nan off", Script), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        tool.Write("version", "2.5.162");
        tool.Write("newest", Newest);
        tool.Write("calls", "");
        tool.Write("natives", $"{Core}\n  nanoFramework.EspNow v100.0.0.1, checksum 0x65E7BDBE\n"
            + $"  StandIn v100.0.0.1, checksum 0x{StandInFeed.Checksum:X8}\n");
        Connect(1);
        foreach (string firmware in (string[])["Sensor", "Leader", "Check", "SensorUdp", "CheckUdp", "CheckDigests"])
        {
            byte[] radio = firmware is "Sensor" or "Leader" or "Check" ? Assembly("nanoFramework.EspNow", 0x65E7BDBE) : [];
            File.WriteAllBytes(ImagePath(firmware), [.. CoreLibrary(), .. radio, .. Assembly(firmware, 0)]);
        }
    }

    public static string Core => "  mscorlib v100.5.0.24, checksum 0x1549C856";

    public string Port => _tool.PathOf("port");

    public int Connected => int.Parse(File.ReadAllText(_tool.PathOf("connected")), CultureInfo.InvariantCulture);

    /// <summary>The images are ready-made, and the feed is empty, so that no test can reach another.</summary>
    public string[] Options =>
        ["--nanoff", _tool.PathOf("nan off"), "--port", Port, "--firmware", _tool.PathOf(""), "--feed", _tool.PathOf("")];

    public string[] Calls => File.ReadAllLines(_tool.PathOf("calls"));

    public string ImagePath(string firmware) => _tool.PathOf($"NanoMote.{firmware}.bin");

    /// <summary>Plugs a board in. Unless a test has put a terminal there, its port is a plain file, which says nothing.</summary>
    public void Connect(int board)
    {
        _tool.Write("connected", $"{board}");
        if (!File.Exists(Port))
        {
            _tool.Write("port", "");
        }
    }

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
