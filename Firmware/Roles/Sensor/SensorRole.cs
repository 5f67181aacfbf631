using NanoMote.Motes;

namespace NanoMote.Firmware;

internal static class SensorRole
{
    /// <inheritdoc cref="RoleMaker"/>
    public static void Assemble(Image image, Board board, MoteFile file, ConfigReader reader)
    {
        MoteConfig config = file.Role == MoteRole.Sensor ? file.Mote! : throw image.Mismatch(file);
        MotePorts ports = image.Bind(board, file);
        board.Mote = DeepSleep.TryAdd(board, ports) is { } sleep
            ? new SleepingDetector(config, config.Sensor!, ports, sleep)
            : new SensorMote(config, config.Sensor!, ports);
    }
}
