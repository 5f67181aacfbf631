using NanoMote.Leaders;

namespace NanoMote.Detectors;

/// <summary>
/// What a leader has heard from its own detectors. Their silence means "no target" only while they give signs of life.
/// </summary>
internal sealed class Cluster
{
    /// <summary>So many fit a frame.</summary>
    public const int MaxSensors = 255;

    /// <summary>The sensors' addresses, rising. A sensor's index here is its place.</summary>
    public readonly int[] Addresses;

    /// <summary>The steps between two signs of life, of a sensor or of a leader.</summary>
    public readonly int HeartbeatSteps;

    private readonly int[] _heardSteps;
    private readonly int[] _detectedSteps;

    public Cluster(Neighbourhood known, int heartbeatSteps)
    {
        HeartbeatSteps = heartbeatSteps;
        Addresses = new int[SizeOf(known)];
        _heardSteps = new int[Addresses.Length];
        _detectedSteps = new int[Addresses.Length];
        for (int sensor = 0, place = 0; place < Addresses.Length; sensor++)
        {
            if (known.Owns(sensor))
            {
                Addresses[place++] = known.SensorAddress[sensor];
            }
        }
    }

    public static int SizeOf(Neighbourhood known)
    {
        int size = 0;
        for (int sensor = 0; sensor < known.Sensors.Count; sensor++)
        {
            size += known.Owns(sensor) ? 1 : 0;
        }

        return size;
    }

    /// <summary>A leader that boots takes its sensors to be alive until their signs are overdue.</summary>
    public void Begin(int step)
    {
        for (int place = 0; place < Addresses.Length; place++)
        {
            _heardSteps[place] = step;
            _detectedSteps[place] = -1;
        }
    }

    /// <summary>Takes a report, which is a sign of life whatever it says.</summary>
    public void Hear(int address, int step, bool detects)
    {
        int place = Neighbourhood.Find(Addresses, address);
        if (place >= 0 && step >= _heardSteps[place])
        {
            _heardSteps[place] = step;
            _detectedSteps[place] = detects ? step : -1;
        }
    }

    public bool Detects(int place, int step) => _detectedSteps[place] == step;

    public bool IsAlive(int place, int step) => IsRecent(_heardSteps[place], step);

    /// <summary>One sign of life may be lost; after two, the mote is taken to be dead.</summary>
    public bool IsRecent(int heardStep, int step) => step - heardStep <= 2 * HeartbeatSteps;
}
