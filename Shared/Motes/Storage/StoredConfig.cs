namespace NanoMote.Motes;

/// <summary>
/// Finds the configuration at a boot. It is kept twice, and a new one is written to A and then to B. So A is the newer if it
/// is intact, and otherwise B is. The other copy is made the same, so that the next write too has one to fall back on.
/// </summary>
internal sealed class StoredConfig
{
    /// <summary>For <see cref="MoteFile"/>. Drop it afterwards, and this object too: they hold the file's bytes.</summary>
    public readonly ConfigReader Reader;

    /// <summary>Whether the first copy was damaged, so that this may be the configuration before the last one flashed.</summary>
    public readonly bool IsFallback;

    public StoredConfig(IFileStore files)
    {
        byte[] first = files.Read(StoredFile.ConfigA);
        byte[] second = files.Read(StoredFile.ConfigB);
        Reader = new ConfigReader(first);
        if (Reader.IsIntact)
        {
            if (!AreEqual(first, second))
            {
                files.Write(StoredFile.ConfigB, first);
            }

            return;
        }

        ConfigReader spare = new(second);
        if (spare.IsIntact)
        {
            Reader = spare;
            IsFallback = true;
            files.Write(StoredFile.ConfigA, second);
        }
    }

    private static bool AreEqual(byte[] first, byte[] second)
    {
        bool equal = first.Length == second.Length;
        for (int i = 0; equal && i < first.Length; i++)
        {
            equal = first[i] == second[i];
        }

        return equal;
    }
}
