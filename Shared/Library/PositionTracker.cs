using NanoMote.Estimation;
using NanoMote.Numerics;

namespace NanoMote.Library;

/// <summary>
/// Finds and follows one target in a plane from its anchors' readings, with the motes' particle filter. It allocates only when
/// it is made, and is for one thread.
/// </summary>
public sealed class PositionTracker
{
    private const int MaxAnchors = 1024;
    private const int MaxReadings = 32;
    private const long HalfRootTwoQ16 = 46_341;

    private readonly Anchor[] _anchors;

    // Each anchor's row in the table, which is sorted by x.
    private readonly int[] _rows;
    private readonly SensorTable _table;
    private readonly UnitConverter _converter;
    private readonly ReadingSet _readings;
    private readonly Tracker _tracker;
    private readonly int _stepMs;

    /// <summary>Makes a tracker that has no position yet.</summary>
    /// <param name="settings">Where and how the target moves.</param>
    /// <param name="anchors">From 2 to 1024, of any kinds. Fewer than three cannot tell a position from its mirror image.</param>
    /// <exception cref="System.ArgumentOutOfRangeException">The argument or setting that it names is out of range.</exception>
    public PositionTracker(TrackerSettings settings, Anchor[] anchors)
    {
        int count = Checked.Within(anchors.Length, 2, MaxAnchors, nameof(anchors));
        _stepMs = Checked.Within(settings.StepMs, 20, 3_600_000, nameof(settings.StepMs));
        long speed = Checked.Within(settings.SpeedMmPerS, 1, 1_000_000, nameof(settings.SpeedMmPerS));
        int memoryMs = Checked.Within(settings.MemoryMs, 1, int.MaxValue, nameof(settings.MemoryMs));
        int lostAfterMs = Checked.Within(settings.LostAfterMs, 0, int.MaxValue, nameof(settings.LostAfterMs));
        int particles = Checked.Within(settings.Particles, 8, 4096, nameof(settings.Particles));

        _converter = new UnitConverter(settings, anchors);
        _anchors = new Anchor[count];
        _rows = new int[count];
        _table = new SensorTable(new SensorModel[count], count);
        for (int i = 0; i < count; i++)
        {
            Enter(anchors, i);
        }

        int max = count < MaxReadings ? count : MaxReadings;
        ConstantVelocityMotion motion = new(
            (int)((_converter.Resolved(speed * _stepMs / 1000) * HalfRootTwoQ16) >> 16),
            (int)Fixed.Clamp(((long)_stepMs << 24) / memoryMs, 1, 32 << 24));
        Box area = new()
        {
            MinX = _converter.X(settings.MinXMm),
            MinY = _converter.Y(settings.MinYMm),
            MaxX = _converter.X(settings.MaxXMm),
            MaxY = _converter.Y(settings.MaxYMm),
        };
        _readings = new ReadingSet(max, _table.Models[0]);
        _tracker = new Tracker(
            new ParticleFilter(particles, max, motion, 1), _table, area, (int)Fixed.Clamp(lostAfterMs / _stepMs, 3, 1 << 20));
    }

    /// <summary>
    /// As of the last <see cref="Step"/>, like the other properties, which mean nothing while this is <c>None</c>.
    /// </summary>
    public TrackStatus Status => !_tracker.HasEstimate ? TrackStatus.None : _tracker.State switch
    {
        TrackState.Tracking => TrackStatus.Tracking,
        TrackState.Lost => TrackStatus.Lost,
        _ => TrackStatus.Searching,
    };

    /// <summary>The position's x.</summary>
    public int XMm => _converter.OriginXMm + _converter.Millimetres(_tracker.Estimate.X);

    /// <summary>The position's y.</summary>
    public int YMm => _converter.OriginYMm + _converter.Millimetres(_tracker.Estimate.Y);

    /// <summary>The velocity along x.</summary>
    public int VelocityXMmPerS => _converter.Millimetres(_tracker.Estimate.U * 1000L / _stepMs);

    /// <summary>The velocity along y.</summary>
    public int VelocityYMmPerS => _converter.Millimetres(_tracker.Estimate.V * 1000L / _stepMs);

    /// <summary>The tracker's own estimate of its root-mean-square error.</summary>
    public int UncertaintyMm => _converter.Millimetres(Fixed.Sqrt(_tracker.Estimate.VarX + _tracker.Estimate.VarY));

    /// <summary>
    /// Takes a reading for the next step, in place of any earlier one from that anchor. Of more than 32 anchors' readings, those
    /// that put the target nearest are used.
    /// </summary>
    /// <param name="anchor">The anchor's index in the constructor's array.</param>
    /// <param name="reading">Millimetres, or thousandths of a dBm.</param>
    /// <returns>False if there is no such anchor.</returns>
    public bool Add(int anchor, int reading)
    {
        if (anchor < 0 || anchor >= _anchors.Length)
        {
            return false;
        }

        long counts = Fixed.Clamp(_anchors[anchor].Counts(reading, _converter), -Units.ReadingLimit, Units.ReadingLimit);
        _readings.Offer(_table, _rows[anchor], (int)counts, 0);
        return true;
    }

    /// <summary>Moves on by one step, with the readings added since the last. Call it also when there are none.</summary>
    public void Step()
    {
        _tracker.Step(_readings);
        _readings.Clear();
    }

    private void Enter(Anchor[] anchors, int index)
    {
        Anchor anchor = _anchors[index] = anchors[index];
        int row = 0;
        for (int i = 0; i < anchors.Length; i++)
        {
            row += anchors[i].XMm < anchor.XMm || (anchors[i].XMm == anchor.XMm && i < index) ? 1 : 0;
        }

        _rows[index] = _table.Model[row] = row;
        _table.Models[row] = anchor.CreateModel(_converter);
        _table.X[row] = _converter.X(anchor.XMm);
        _table.Y[row] = _converter.Y(anchor.YMm);
        _table.Height[row] = (int)_converter.Length(anchor.HeightMm);
    }
}
