namespace NanoMote.HostTests.Campaign;

internal static class Dice
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static double Between(this Random random, double min, double max) => double.Lerp(min, max, random.NextDouble());
}
