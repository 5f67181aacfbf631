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

    public SensorTable(SensorModel[] models, int count)
    {
        Models = models;
        Count = count;
        X = new int[count];
        Y = new int[count];
        Height = new int[count];
        Gain = new int[count];
        Model = new int[count];
    }
}
