using NanoMote.Planning;

namespace NanoMote.Provisioning;

/// <summary>
/// The folder that images are flashed from. Those that are missing or stale are built, unless the folder holds images that
/// were made in another way, such as by Visual Studio. Those are taken as they are.
/// </summary>
internal sealed class ImageSource(string path, string? feed, Action<string> say)
{
    private readonly ImageFolder _folder = new(path, say) { Feed = feed };

    private readonly bool _isPrebuilt = !File.Exists(Path.Join(path, ImageFolder.RecordName))
        && !Directory.Exists(Path.Join(path, ".build"))
        && ImageSpec.Plain.Any(image => File.Exists(FirmwareImage.PathIn(path, image.BaseName)));

    public string PathOf(DeviceProgram program) =>
        _isPrebuilt ? FirmwareImage.PathIn(path, program.AssemblyName.Split('.')[^1]) : _folder.ImageOf(program);

    public bool IsReady(DeviceProgram program) => _isPrebuilt ? File.Exists(PathOf(program)) : _folder.IsCurrent(program);

    /// <summary>The programs' images, by <see cref="DeviceProgram.Name"/>.</summary>
    public Dictionary<string, FirmwareImage> Load(IReadOnlyList<DeviceProgram> programs, CancellationToken cancellation)
    {
        if (!_isPrebuilt)
        {
            _folder.Build(programs, cancellation);
        }

        return programs.DistinctBy(program => program.Name)
            .ToDictionary(program => program.Name, program => FirmwareImage.Load(PathOf(program)));
    }
}
