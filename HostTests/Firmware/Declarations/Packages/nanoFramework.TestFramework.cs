using System;
using NanoMote.Declarations;

namespace nanoFramework.TestFramework;

internal sealed class TestClassAttribute : Attribute;

internal sealed class TestMethodAttribute : Attribute;

internal sealed class SkipTestException(string message) : Exception(message);

internal static class Assert
{
    public static void IsTrue(bool condition, string message)
    {
        if (!condition)
        {
            throw new InvalidOperationException(message);
        }
    }

    public static void SkipTest(string message) => throw new SkipTestException(message);
}

internal static class OutputHelper
{
    public static void WriteLine(string message) => Chip.Current.Print(message);
}
