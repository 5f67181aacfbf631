namespace NanoMote.Estimation;

/// <summary>The sensors that a leader knows of, as parallel arrays sorted by <see cref="X"/>.</summary>
internal sealed class SensorTable
{
    public readonly SensorModel[] Models;
    public readonly int Count;
    public readonly int[] X;
    public readonly int[] Y;

    /// <summary>How far each sensor is above or below the target; not negative.</summary>
    public readonly int[] Height;

    public readonly int[] Gain;

    /// <summary>Each sensor's index in <see cref="Models"/>.</summary>
    public readonly int[] Model;

    /// <summary>With <paramref name="areAlike"/> every height, gain and model stays 0, and one array serves for all.</summary>
    public SensorTable(SensorModel[] models, int count, bool areAlike = false)
    {
        Models = models;
        Count = count;
        X = new int[count];
        Y = new int[count];
        Height = new int[count];
        Gain = areAlike ? Height : new int[count];
        Model = areAlike ? Height : new int[count];
    }
}
