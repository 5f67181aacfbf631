using NanoMote.Motes;
using NanoMote.SelfLocalization;

namespace NanoMote.Firmware;

/// <summary>Has a board find its own position, and prints that after each session as a row of a sensors file.</summary>
internal sealed class LocatorRole : Device
{
    private const int CheckMs = 1000;

    private readonly LocatorMote _mote;
    private readonly LocatorFile _file;
    private readonly string _id;
    private int _printed;

    private LocatorRole(Board board, LocatorMote mote, LocatorFile file, string id)
        : base(board, "locator")
    {
        _mote = mote;
        _file = file;
        _id = id;
    }

    /// <inheritdoc cref="RoleMaker"/>
    public static void Assemble(Image image, Board board, MoteFile file, ConfigReader reader)
    {
        MoteConfig config = file.Mote ?? throw image.Mismatch(file);
        LocatorFile locating = new(reader, config);
        Image.Check(reader);
        if (!locating.Config.IsRss)
        {
            throw new RefusalException("boards measure links by strength. Set localization.kind to rss, and provision again.");
        }

        BleLinks links = new(board);
        LocatorMote mote = new(config, locating, image.Bind(board, file), links);
        board.Mote = mote;
        board.Add(links);
        board.Add(new LocatorRole(board, mote, locating, Board.Text(file.Id)));
    }

    protected override void Poll(long nowMs)
    {
        NextMs = nowMs + CheckMs;
        if (_printed == _mote.Sessions)
        {
            return;
        }

        _printed = _mote.Sessions;
        PositionEstimate position = _mote.Result;
        Board.Say(position.Status == PositionStatus.TooFewLinks ? "no place: too few links"
            : position.Status == PositionStatus.Ambiguous ? "no place: a mirror image fits as well"
            : "place " + _id + "," + Metres(_file.OriginXMm, position.X) + "," + Metres(_file.OriginYMm, position.Y) + ","
                + Metres(0, position.Spread()));
    }

    private string Metres(long originMm, long units) => Board.Thousandths(originMm + (units * _file.SpanMm / LocatorConfig.Span));
}
