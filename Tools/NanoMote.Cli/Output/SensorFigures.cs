using System.Globalization;
using NanoMote.Calibration;
using NanoMote.Deployments;

namespace NanoMote.Cli;

/// <summary>What <c>calibrate</c> and <c>survey</c> print of a fitted model and its sensors.</summary>
internal static class SensorFigures
{
    public static string? Describe(SensorModelSpec model) => model switch
    {
        RssSpec rss => $"{rss.RefPowerDbm} dBm at 1 m, exponent {rss.Exponent}, noise {rss.SigmaDb} dB",
        RangeSpec { Proportional: 0 } range => $"scale {range.Scale}, noise {range.SigmaM} m",
        RangeSpec range => $"scale {range.Scale}, noise {range.SigmaM} m and {range.Proportional:P2} of the distance",
        _ => null,
    };

    public static void Show(Terminal terminal, SensorModelSpec model, IEnumerable<SensorReport> sensors)
    {
        (string format, string unit) = model is RssSpec ? ("F1", "dB") : ("F3", "m");
        terminal.Table(
            "Sensors", ["Id", "Readings", "Outliers", $"Gain, {unit}", $"Noise, {unit}"],
            sensors.Select(sensor => new[]
            {
                sensor.Id, $"{sensor.Readings:N0}", $"{sensor.Outliers:N0}", Fixed(sensor.Gain), Fixed(sensor.Noise),
            }));

        string Fixed(double? value) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";
    }
}
