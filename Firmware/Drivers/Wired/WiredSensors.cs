using NanoMote.Motes;

namespace NanoMote.Firmware;

internal static class WiredSensors
{
    /// <inheritdoc cref="SensorMaker"/>
    public static Sensor? Create(Board board) => board.Hardware.Driver switch
    {
        SensorDriver.HcSr04 => new UltrasonicSensor(board),
        SensorDriver.BinaryEdge or SensorDriver.BinaryPolled => new DetectorSensor(board),
        SensorDriver.AdcSound or SensorDriver.AdcLevel => new AdcSensor(board),
        _ => null,
    };
}
