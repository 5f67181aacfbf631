using NanoMote.Declarations;

namespace nanoFramework.Runtime.Native;

internal enum RebootOption { NormalReboot }

internal static class Power
{
    public static void RebootDevice(RebootOption rebootOption = RebootOption.NormalReboot) => Chip.Current.Reboot();
}

internal static class GC
{
    public static uint Run(bool compactHeap) => (uint)Chip.Current.FreeHeapBytes;
}
