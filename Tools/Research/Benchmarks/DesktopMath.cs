namespace NanoMote.Benchmarks;

internal sealed class DesktopMath : Baseline.INativeMath
{
    public double Sqrt(double x) => Math.Sqrt(x);

    public double Exp(double x) => Math.Exp(x);

    public double Log(double x) => Math.Log(x);

    public double Sin(double x) => Math.Sin(x);

    public double Cos(double x) => Math.Cos(x);
}
