namespace NanoMote.Numerics;

internal static class Fixed
{
}
