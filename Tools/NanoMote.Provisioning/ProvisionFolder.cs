using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using NanoMote.Deployments;
using NanoMote.Motes;

namespace NanoMote.Provisioning;

/// <summary>The folder that holds a network's key and its motes' files. Only its owner can read it, and git ignores it.</summary>
internal sealed class ProvisionFolder(string path)
{
    public const string KeyName = "network.key";
    public const string TableName = "boards.txt";
    public const string ImagesName = "firmware";

    private const string ManifestName = "manifest.json";
    private const string MotesName = "motes";
    private const string Ignore = "# Written by nanomote provision. This folder holds a network's key.\n*\n";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private static readonly JsonSerializerOptions _indented = new(JsonContract.Options) { WriteIndented = true, NewLine = "\n" };

    public static byte[] NewKey() => RandomNumberGenerator.GetBytes(ConfigFormat.KeyBytes);

    public string PathOf(string name) => Path.Join(path, name);

    public string PathOf(ManifestMote mote) => Path.Join(path, MotesName, mote.File);

    /// <summary>The key in use here; null if there is none. If its file is gone, a mote's configuration still has it.</summary>
    public byte[]? FindKey() => Guard(() =>
    {
        if (!File.Exists(PathOf(KeyName)))
        {
            return KeyOfMotes();
        }

        string text = File.ReadAllText(PathOf(KeyName)).Trim();
        return text.Length == 2 * ConfigFormat.KeyBytes && text.All(char.IsAsciiHexDigit)
            ? Convert.FromHexString(text)
            : throw new InputException($"{PathOf(KeyName)}: this is not a key of {2 * ConfigFormat.KeyBytes} hexadecimal digits. "
                + "Move it away, so that the key is taken from the motes' files; or add --new-key and flash every board again.");
    });

    /// <summary>The key, where an option has named this folder for it.</summary>
    public byte[] RequireKey(string option) => FindKey()
        ?? throw new InputException($"{path}: there is no key here. Give {option} the folder that nanomote provision wrote.");

    public Manifest RequireManifest() => FindManifest()
        ?? throw new InputException($"{path}: nothing has been provisioned here. Run: nanomote provision FIELD --out {path}");

    /// <summary>Null if nothing has been provisioned here.</summary>
    public Manifest? FindManifest()
    {
        Manifest? manifest = ReadJson<Manifest>(ManifestName, "Delete it, and run nanomote provision again.");
        return manifest switch
        {
            { Format: not Manifest.CurrentFormat } =>
                throw new InputException(
                    $"{PathOf(ManifestName)}: this program does not read format {manifest.Format}. Update nanomote."),
            not null when manifest.Motes.Any(mote => mote.File != Path.GetFileName(mote.File)
                || !mote.Firmware.All(char.IsAsciiLetter) || mote.NanoffTarget.StartsWith('-')) =>
                throw new InputException(
                    $"{PathOf(ManifestName)}: it has been altered. Delete it, and run nanomote provision again."),
            _ => manifest,
        };
    }

    /// <summary>Refuses a mote's file that is not the one that the manifest describes.</summary>
    public void Verify(ManifestMote mote)
    {
        if (Guard(() => !File.Exists(PathOf(mote)) || Manifest.Digest(File.ReadAllBytes(PathOf(mote))) != mote.Sha256))
        {
            throw new InputException($"{PathOf(mote)}: it is missing or has been altered. Run nanomote provision again.");
        }
    }

    /// <summary>
    /// Writes everything aside and then renames it into place, the key first and the manifest last. A key that is replaced is
    /// kept under another name, which is returned.
    /// </summary>
    public string? Save(Provision provision, byte[] key) => Guard(() =>
    {
        Claim();
        string staging = PathOf($".staging-{Guid.NewGuid():N}");
        try
        {
            Directory.CreateDirectory(Path.Join(staging, MotesName));
            foreach ((string name, byte[] bytes) in provision.Files)
            {
                WritePrivate(Path.Join(staging, MotesName, name), bytes);
            }

            WritePrivate(Path.Join(staging, KeyName), KeyFile(key));
            WritePrivate(Path.Join(staging, TableName), Encoding.UTF8.GetBytes(BoardTable.Text(provision.Manifest)));
            WritePrivate(Path.Join(staging, ManifestName), JsonSerializer.SerializeToUtf8Bytes(provision.Manifest, _indented));
            string? retired = Retire(key);
            File.Move(Path.Join(staging, KeyName), PathOf(KeyName), overwrite: true);
            if (Directory.Exists(PathOf(MotesName)))
            {
                Directory.Move(PathOf(MotesName), Path.Join(staging, "old"));
            }

            Directory.Move(Path.Join(staging, MotesName), PathOf(MotesName));
            File.Move(Path.Join(staging, TableName), PathOf(TableName), overwrite: true);
            File.Move(Path.Join(staging, ManifestName), PathOf(ManifestName), overwrite: true);
            return retired;
        }
        finally
        {
            if (Directory.Exists(staging))
            {
                Directory.Delete(staging, recursive: true);
            }
        }
    });

    public T? ReadJson<T>(string name, string cure)
        where T : class
    {
        if (!File.Exists(PathOf(name)))
        {
            return null;
        }

        try
        {
            using InputText text = InputText.Open(PathOf(name), maxMegabytes: 64);
            return RecordBinder.Bind<T>(NodeParser.Parse(text.ReadToEnd(), new Origin(PathOf(name))));
        }
        catch (InputException)
        {
            throw new InputException($"{PathOf(name)}: it cannot be read, or is from a newer nanomote. {cure}");
        }
    }

    public void WriteJson<T>(string name, T value) =>
        OutputFile.Write(PathOf(name), writer => writer.WriteLine(JsonSerializer.Serialize(value, _indented)));

    private static byte[] KeyFile(byte[] key) => Encoding.ASCII.GetBytes(Convert.ToHexStringLower(key) + "\n");

    private static void WritePrivate(string file, byte[] bytes)
    {
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        using FileStream stream = new(file, options);
        stream.Write(bytes);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>Takes over a folder that is new, empty or already one of these.</summary>
    private void Claim()
    {
        string ignore = PathOf(".gitignore");
        bool isMarked = File.Exists(ignore) && File.ReadAllText(ignore) == Ignore;
        if (File.Exists(path) || (!isMarked && Directory.Exists(path) && !IsOurs()))
        {
            throw new InputException($"{path}: this holds other things, which would be hidden from git and from other users. "
                + "Give --out a new or empty folder.");
        }

        Directory.CreateDirectory(path);
        if (OperatingSystem.IsWindows())
        {
            WindowsAccess.KeepToOwner(path);
        }
        else
        {
            File.SetUnixFileMode(path, OwnerOnly | UnixFileMode.UserExecute);
        }

        if (!isMarked)
        {
            OutputFile.Write(ignore, writer => writer.Write(Ignore));
        }
    }

    // A copy may have lost its .gitignore, and a restored key may be all that there is.
    private bool IsOurs() => Directory.GetFileSystemEntries(path).Select(entry => Path.GetFileName(entry)).ToArray() is var names
        && (names.Length == 0 || names.Contains(KeyName))
        && names.All(name => name.StartsWith(KeyName, StringComparison.Ordinal)
            || name is ManifestName or TableName or MotesName or ImagesName or FlashLog.Name);

    private byte[]? KeyOfMotes() => !Directory.Exists(PathOf(MotesName))
        ? null
        : (from file in Directory.GetFiles(PathOf(MotesName), "*.cfg")
           let reader = new ConfigReader(File.ReadAllBytes(file))
           let key = new MoteFile(reader).Key
           where reader.Fault == ConfigFault.None && key.Length > 0
           select key).FirstOrDefault();

    private string? Retire(byte[] key)
    {
        byte[]? old = File.Exists(PathOf(KeyName)) ? File.ReadAllBytes(PathOf(KeyName))
            : KeyOfMotes() is { } held ? KeyFile(held) : null;
        if (old is null
            || Encoding.ASCII.GetString(old).Trim().Equals(Convert.ToHexString(key), StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string retired =
            Enumerable.Range(1, int.MaxValue - 1).Select(n => PathOf($"{KeyName}.{n}")).First(name => !Path.Exists(name));
        WritePrivate(retired, old);
        return retired;
    }

    /// <summary>Does work in a folder that the user named, and turns a bad name or a file error into a message.</summary>
    public static T Guard<T>(string folder, string example, Func<string, string> explain, Func<T> work)
    {
        try
        {
            return folder.Length == 0 || folder.Contains('\0')
                ? throw new InputException($"{Wording.Quote(folder)} is not a folder's name. Give one, such as \"{example}\".")
                : work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: {explain(error.Message)}");
        }
    }

    private T Guard<T>(Func<T> work) =>
        Guard(path, "network", why => $"it cannot be used ({why}). Check its permissions and the disk's free space.", work);
}
