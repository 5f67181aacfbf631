namespace NanoMote.Declarations
{
    public delegate double MathFunction(double x);

    /// <summary>The native half of System.Math, which a test supplies: the core library has nothing to compute it with.</summary>
    public static class NativeMath
    {
        public static MathFunction Sqrt = null!, Exp = null!, Log = null!, Sin = null!, Cos = null!;
    }
}

namespace System
{
    using NanoMote.Declarations;

    /// <summary>Stock runtimes compute in single precision.</summary>
    internal static class Math
    {
        public const double PI = 3.1415926535897931;

        public static double Sqrt(double d) => (float)NativeMath.Sqrt((float)d);

        public static double Exp(double d) => (float)NativeMath.Exp((float)d);

        public static double Log(double d) => (float)NativeMath.Log((float)d);

        public static double Sin(double a) => (float)NativeMath.Sin((float)a);

        public static double Cos(double d) => (float)NativeMath.Cos((float)d);
    }
}
