namespace NanoMote.Swarm;

/// <summary>The eight headings, anticlockwise from the x axis.</summary>
internal static class Compass
{
    /// <summary>The cosine of each heading, from index 0. Its sine is at <see cref="Sine"/> further on.</summary>
    public static readonly int[] CosQ8 = { 256, 181, 0, -181, -256, -181, 0, 181, 256, 181, 0, -181, -256, -181 };

    public const int Sine = 6;
}
