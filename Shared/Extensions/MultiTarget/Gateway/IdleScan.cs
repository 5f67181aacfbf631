using NanoMote.Leaders;
using NanoMote.Numerics;

namespace NanoMote.MultiTarget;

/// <summary>
/// Chooses the sensors to wake: those nearest each track, and with the slots that are left, the others in turn, since a new
/// target may appear anywhere.
/// </summary>
internal sealed class IdleScan
{
    /// <summary>Holds the choice.</summary>
    public readonly SensorSelector Awake;

    private const int MaxNear = 6;

    private readonly SensorSelector _near;
    private readonly int _sensors;
    private readonly int _stride;
    private int _next;

    public IdleScan(Neighbourhood known, int slots, int maxTargets)
    {
        _sensors = known.Sensors.Count;
        Awake = new SensorSelector(known, (int)Fixed.Min(slots, _sensors));
        _near = new SensorSelector(known, (int)Fixed.Clamp(slots / maxTargets, 1, MaxNear));

        // Sensors are sorted by x. A golden stride spreads each turn over the field, and with no common factor it reaches all.
        _stride = (_sensors * 382 / 1000) + 1;
        while (CommonFactor(_stride, _sensors) != 1)
        {
            _stride++;
        }
    }

    /// <summary>Chooses for the step after the tracker's last. False if the choice cannot have changed.</summary>
    public bool Choose(MultiTargetTracker tracker)
    {
        if (Awake.Count == _sensors)
        {
            return false;
        }

        Awake.Count = 0;
        for (int k = 0; k < tracker.Count; k++)
        {
            int[] mean = tracker.Sources[k].Mean;
            _near.Choose(mean[Source.X] + mean[Source.U], mean[Source.Y] + mean[Source.V]);
            for (int i = 0; i < _near.Count; i++)
            {
                Wake(_near.Chosen[i]);
            }
        }

        while (Awake.Count < Awake.Chosen.Length)
        {
            Wake(_next = (_next + _stride) % _sensors);
        }

        return true;
    }

    private static int CommonFactor(int a, int b) => b == 0 ? a : CommonFactor(b, a % b);

    /// <summary>Keeps the choice rising and without repeats.</summary>
    private void Wake(int sensor)
    {
        int[] chosen = Awake.Chosen;
        if (Awake.Count == chosen.Length || Awake.PlaceOf(sensor) >= 0)
        {
            return;
        }

        int index = Awake.Count++;
        for (; index > 0 && chosen[index - 1] > sensor; index--)
        {
            chosen[index] = chosen[index - 1];
        }

        chosen[index] = sensor;
    }
}
