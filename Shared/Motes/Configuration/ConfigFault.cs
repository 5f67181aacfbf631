namespace NanoMote.Motes;

/// <summary>Why a configuration was refused. The numbers are printed and documented, so they never change.</summary>
internal enum ConfigFault
{
    None,
    Missing,
    NotAConfiguration,
    Truncated,
    Damaged,
    TooNew,
    Malformed,
    OutOfRange,
}

/// <summary>A fault in words, with its cure, for the firmware to print.</summary>
internal sealed class ConfigAdvice
{
    public readonly string Text;

    public ConfigAdvice(ConfigFault fault)
    {
        Text = fault switch
        {
            ConfigFault.None => "The configuration is sound.",
            ConfigFault.Missing => "There is no configuration. Run nanomote flash.",
            ConfigFault.NotAConfiguration => "The file is not a configuration. Run nanomote flash.",
            ConfigFault.Truncated => "The configuration is cut short. Run nanomote flash again.",
            ConfigFault.Damaged => "The configuration fails its checksum. Run nanomote flash again.",
            ConfigFault.TooNew => "The configuration needs newer firmware. Build and flash that of your nanomote.",
            _ => "The configuration holds a wrong value. Run nanomote provision and nanomote flash again.",
        };
    }
}
