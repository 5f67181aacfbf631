using NanoMote.Leaders;

namespace NanoMote.Detectors;

/// <summary>What a leader has heard from its detectors. Silence means "no target" only while heartbeats come.</summary>
internal sealed class Cluster
{
    /// <summary>So many fit a frame.</summary>
    public const int MaxSensors = 255;

    /// <summary>The sensors' addresses, rising. A cluster's bits are in this order.</summary>
    public readonly int[] Addresses;

    /// <summary>The steps between two heartbeats, of a sensor or of a leader.</summary>
    public readonly int HeartbeatSteps;

    private readonly int[] _heardSteps;
    private readonly int[] _detectedSteps;

    public Cluster(Neighbourhood known, int heartbeatSteps)
    {
        HeartbeatSteps = heartbeatSteps;
        Addresses = new int[SizeOf(known)];
        _heardSteps = new int[Addresses.Length];
        _detectedSteps = new int[Addresses.Length];
        for (int sensor = 0, index = 0; index < Addresses.Length; sensor++)
        {
            if (known.Owns(sensor))
            {
                Addresses[index++] = known.SensorAddress[sensor];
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

    /// <summary>A leader that boots takes its sensors to be alive until their heartbeats are overdue.</summary>
    public void Begin(int step)
    {
        for (int index = 0; index < Addresses.Length; index++)
        {
            _heardSteps[index] = step;
            _detectedSteps[index] = -1;
        }
    }

    /// <summary>Takes a report, which counts as a heartbeat whatever it says.</summary>
    public void Hear(int address, int step, bool detects)
    {
        int index = Neighbourhood.Find(Addresses, address);
        if (index >= 0 && step >= _heardSteps[index])
        {
            _heardSteps[index] = step;
            _detectedSteps[index] = detects ? step : -1;
        }
    }

    public bool Detects(int index, int step) => _detectedSteps[index] == step;

    public bool IsAlive(int index, int step) => IsRecent(_heardSteps[index], step);

    /// <summary>One heartbeat may be lost; after two, the mote is taken to be dead.</summary>
    public bool IsRecent(int heardStep, int step) => step - heardStep <= 2 * HeartbeatSteps;
}
