namespace NanoMote.Motes;

/// <summary>A mote's files. <c>nanomote flash</c> writes the first two, and never touches the others.</summary>
internal enum StoredFile
{
    /// <summary><c>I:\nanomote-a.cfg</c></summary>
    ConfigA,

    /// <summary><c>I:\nanomote-b.cfg</c></summary>
    ConfigB,

    /// <summary><c>I:\nanomote-a.cnt</c></summary>
    CountersA,

    /// <summary><c>I:\nanomote-b.cnt</c></summary>
    CountersB,
}

/// <summary>Whole files in flash. A power cut may leave anything in the file being written, but harms no other.</summary>
internal interface IFileStore
{
    /// <summary>The file's contents, or an empty array if there is no such file. It is called only at start-up.</summary>
    byte[] Read(StoredFile file);

    /// <summary>Replaces a file, and returns only when it is in the flash. After a failure the mote must boot afresh.</summary>
    void Write(StoredFile file, byte[] bytes);
}
