using NanoMote.Motes;

namespace NanoMote.Firmware;

internal static class SensorRole
{
    /// <inheritdoc cref="RoleMaker"/>
    public static void Assemble(Image image, Board board, MoteFile file, ConfigReader reader)
    {
        MoteConfig config = file.Role == MoteRole.Sensor ? file.Mote! : throw image.Mismatch(file);
        board.Mote = new SensorMote(config, config.Sensor!, image.Bind(board, file));
    }
}
