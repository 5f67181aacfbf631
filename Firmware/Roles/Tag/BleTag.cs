using NanoMote.Motes;

namespace NanoMote.Firmware;

/// <summary>Makes a spare board the target: it advertises its id, and takes no part in the network.</summary>
internal sealed class BleTag : Device
{
    private const int CheckMs = 10_000;

    private readonly BleAdvert _advert;

    private BleTag(Board board)
        : base(board, "beacon")
    {
        _advert = new BleAdvert(board.Hardware.TagId);
    }

    /// <summary>The <see cref="RoleMaker"/> of an image that is a sensor or a tag, as it is configured.</summary>
    public static void OrSensor(Image image, Board board, MoteFile file, ConfigReader reader)
    {
        if (file.Role == MoteRole.Tag)
        {
            board.Add(new BleTag(board));
        }
        else
        {
            SensorRole.Assemble(image, board, file, reader);
        }
    }

    public override void Close() => _advert.Stop();

    protected override void Open() => _advert.Start();

    protected override void Poll(long nowMs)
    {
        NextMs = nowMs + CheckMs;
        if (!_advert.IsOn)
        {
            Fail("it is not advertising.");
        }
    }
}
