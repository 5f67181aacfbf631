// Generated from the description of the images. nanomote firmware lists only what a mote's configuration needs.
using NanoMote.Leaders;

namespace NanoMote.Firmware;

internal static class Extensions
{
    public static Extension[] Create() => new Extension[]
    {
        new AlternativeFilters.AlternativeFiltersExtension(),
        new Detectors.DetectorsExtension(),
        new Fusion.FusionExtension(),
        new MultiTarget.MultiTargetExtension(),
    };
}
