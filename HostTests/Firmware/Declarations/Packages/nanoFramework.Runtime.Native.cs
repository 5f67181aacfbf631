using NanoMote.Declarations;

namespace nanoFramework.Runtime.Native;

internal static class Power
{
    public static void RebootDevice() => Chip.Current.Reboot();
}

internal static class GC
{
    public static uint Run(bool compactHeap) => (uint)Chip.Current.FreeHeapBytes;
}
