using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Cli;

/// <summary>The table that <c>simulate</c> and <c>track</c> add where there can be several targets.</summary>
internal static class SetFigures
{
    public static void Show(Terminal terminal, SetSummary? set, Deployment field, string times)
    {
        if (set is not null)
        {
            terminal.Figures(
                "Several targets",
                ($"OSPA distance, cut off at {field.Simulation.OspaCutoffM} m", $"{set.OspaM:G3} m"),
                ($"Share of {times} with the right number", $"{set.RightCountShare:P1}"),
                ($"A birth is seen after, mean / worst {times}", Delay(set.MeanBirthDelay, set.WorstBirthDelay)),
                ($"A death is seen after, mean / worst {times}", Delay(set.MeanDeathDelay, set.WorstDeathDelay)),
                ("Changes of id", $"{set.IdSwitches}"),
                ("False tracks", $"{set.FalseTracks}"));
        }
    }

    private static string? Delay(double? mean, int? worst) => mean is null ? null : $"{mean:0.##} / {worst}";
}
