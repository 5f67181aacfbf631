namespace NanoMote.Baseline;

/// <summary>The functions that nanoFramework's System.Math package computes in native code.</summary>
internal interface INativeMath
{
    double Sqrt(double x);

    double Exp(double x);

    double Log(double x);

    double Sin(double x);

    double Cos(double x);
}

/// <summary>
/// Stands where System.Math would, as the core library has none. The benchmark takes this class's own instructions off the
/// count, so that a call costs the one instruction that a native call does.
/// </summary>
internal static class Math
{
    public const double PI = 3.141592653589793;

    public static INativeMath Native = null!;

    public static double Sqrt(double x) => Native.Sqrt(x);

    public static double Exp(double x) => Native.Exp(x);

    public static double Log(double x) => Native.Log(x);

    public static double Sin(double x) => Native.Sin(x);

    public static double Cos(double x) => Native.Cos(x);
}
