namespace NanoMote.HostTests.Campaign;

internal static class Dice
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static double Between(this Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());
}
