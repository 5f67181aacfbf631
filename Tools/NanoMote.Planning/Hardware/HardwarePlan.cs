using System.Globalization;
using System.Text;
using NanoMote.Deployments;
using NanoMote.Motes;

namespace NanoMote.Planning;

/// <summary>Works out each board's hardware section and wiring.</summary>
internal sealed class HardwarePlan
{
    private const double UsualSampleS = 0.05;

    // Between the end of the ADC's sampling and the end of the step.
    private const int SampleSpareMs = 10;

    private readonly NetworkPlan _plan;
    private readonly Deployment _deployment;
    private readonly HardwareSpec _spec;
    private readonly PingSchedule _pings;

    public HardwarePlan(NetworkPlan plan)
    {
        _plan = plan;
        _deployment = plan.Field.Deployment;
        _spec = _deployment.Hardware ?? new();
        Board = BoardProfile.Of(_deployment);
        _pings = new(
            plan.Field, _spec, plan.Timetable.StepMs,
            [.. plan.Field.Sensors.Where(node => DriverOf(node) == SensorDriver.HcSr04)]);
    }

    private BoardProfile Board { get; }

    /// <summary>The nanoFramework image for a board.</summary>
    public static string TargetFor(Deployment deployment, BoardProfile board, bool needsBle) =>
        deployment.Hardware?.NanoffTarget ?? (needsBle ? board.BleTargets[0] : board.NanoffTarget);

    public BoardPlan For(Node node)
    {
        Wiring wiring = new(_deployment.Source, node.Id, Board);
        bool isGateway = node == _plan.Field.Gateway;
        HardwareConfig board = _plan.Settings.Fill(new HardwareConfig
        {
            Sleep = SleepPlan.For(_spec, node, DriverOf(node)),
            Driver = DriverOf(node),
            AirDeciC = (int)Math.Round(_spec.AirC * 10),
        });

        if ((board.Driver == SensorDriver.BleRss || _plan.Locates)
            && _spec.NanoffTarget is { } target && !Board.BleTargets.Contains(target))
        {
            throw InputException.AtKey(_deployment.Source, "hardware.nanoff_target", $"the driver ble-rss needs BLE, "
                + $"which {Board.Name} does not have in the image {target}. Use one of: {Wording.List(Board.BleTargets)}.");
        }

        // A board that need not join the access point does not get its password.
        if (board.Radio == RadioKind.Udp || (isGateway && (_spec.Uplink == "udp" || _spec.SntpServer is not null)))
        {
            board.WifiSsid = Utf8(_spec.WifiSsid);
            board.WifiPassword = Utf8(_plan.Secrets.WifiPassword ?? throw InputException.AtKey(
                _deployment.Source, "hardware.wifi_ssid", $"its password is needed. Set {WifiPassword.Variable}, or give "
                + "--secrets a file that holds it. For an open network, give an empty file."));
        }

        if (isGateway)
        {
            FitUplink(board, wiring);
        }

        int leadMs = node.Sensor is null ? 0 : FitSensor(node, board, wiring);
        return new(board, leadMs, board.Driver == SensorDriver.HcSr04 ? _pings.LateMs : 0) { Wires = wiring.Wires };
    }

    private static byte[] Utf8(string? text) => Encoding.UTF8.GetBytes(text ?? "");

    private DriverSpec SpecOf(NodeSensor sensor) => _spec.Drivers?.GetValueOrDefault(sensor.ModelName) ?? new();

    private SensorDriver DriverOf(Node node) => node.Sensor is not { } sensor
        ? SensorDriver.None
        : _spec.DriverKind(sensor.ModelName, sensor.Model) switch
        {
            "hc-sr04" => SensorDriver.HcSr04,
            "edge" => SensorDriver.BinaryEdge,
            "polled" => SensorDriver.BinaryPolled,
            "adc-sound" => SensorDriver.AdcSound,
            "adc-level" => SensorDriver.AdcLevel,
            _ => SensorDriver.BleRss,
        };

    private void FitUplink(HardwareConfig board, Wiring wiring)
    {
        board.SntpServer = Utf8(_spec.SntpServer);
        if (_spec.Uplink == "udp")
        {
            (board.Uplink, board.UplinkHost, board.UplinkPort) = (UplinkKind.Udp, Utf8(_spec.UplinkHost), _spec.UplinkPort);
            return;
        }

        if (_spec.ChosenUplink() == "usb")
        {
            (board.Uplink, board.UplinkBaud) = (UplinkKind.Usb, HardwareSpec.UsbBaud);
            (board.UplinkTxPin, board.UplinkRxPin) = (Board.Pins.UsbTx, Board.Pins.UsbRx);
            return;
        }

        (board.Uplink, board.UplinkBaud) = (UplinkKind.Serial, _spec.UplinkBaud ?? HardwareSpec.DefaultSerialBaud);
        board.UplinkTxPin =
            wiring.Output(_spec.UplinkTxPin ?? Board.Pins.UplinkTx, "hardware.uplink_tx_pin", "serial adapter RX");
        board.UplinkRxPin =
            wiring.Input(_spec.UplinkRxPin ?? Board.Pins.UplinkRx, "hardware.uplink_rx_pin", "serial adapter TX (3.3 V)");
    }

    /// <summary>Gives the time before the end of a step at which the driver must start.</summary>
    private int FitSensor(Node node, HardwareConfig board, Wiring wiring)
    {
        NodeSensor sensor = node.Sensor!;
        DriverSpec driver = SpecOf(sensor);
        string key = KeyPath.Member("hardware.drivers", sensor.ModelName);
        FitCounts(sensor, board);
        board.SampleMs = (int)Math.Round(1000 * (driver.SampleS ?? Math.Min(UsualSampleS, _deployment.StepS / 2)));
        switch (board.Driver)
        {
            case SensorDriver.HcSr04:
                board.TriggerPin = wiring.Output(driver.TriggerPin ?? Board.Pins.Trigger, $"{key}.trigger_pin", "HC-SR04 Trig");
                board.InputPin =
                    wiring.Input(driver.Pin ?? Board.Pins.Echo, $"{key}.pin", "HC-SR04 Echo (5 V) through a divider");
                board.MaxRangeMm = (int)Math.Round(PingSchedule.RangeM(node) * 1000);
                (board.PingSlot, board.PingSlotMs) = (_pings.SlotOf(node), _pings.SlotMs);
                return _pings.LeadMs(board.PingSlot);

            case SensorDriver.AdcSound or SensorDriver.AdcLevel:
                board.InputPin = wiring.Analog(driver.Pin ?? Board.Pins.Analog, $"{key}.pin", "analogue output (3.3 V at most)");
                board.AdcChannel = Board.Pins.Adc1.ToList().IndexOf(board.InputPin);
                board.AdcOffsetMilli = (int)Math.Round(driver.AdcOffset * 1e3);
                board.AdcStepMicro = (int)Math.Round(driver.AdcStep * 1e6);
                return Math.Min(board.SampleMs + SampleSpareMs, _plan.Timetable.StepMs - 1);

            case SensorDriver.BinaryEdge or SensorDriver.BinaryPolled:
                board.IsActiveLow = driver.ActiveLow;
                board.WakesOnPin = board.Driver == SensorDriver.BinaryEdge && board.Sleep != SleepKind.None;
                Func<int, string, string, int> take = board.WakesOnPin ? wiring.WakingInput : wiring.Input;
                board.InputPin = take(driver.Pin ?? Board.Pins.Detector, $"{key}.pin", "detector output (3.3 V)");
                return _plan.Timetable.StepMs;

            default:
                board.TagAddress =
                    long.Parse(MoteId.Key(_spec.BeaconAddress ?? "0"), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
                board.TagId = _plan.Secrets.TagId;
                return _plan.Timetable.StepMs;
        }
    }

    /// <summary>Writes the counts of a thousandth of a unit as a 30-bit factor and a shift.</summary>
    private void FitCounts(NodeSensor sensor, HardwareConfig board)
    {
        double perMilli = _plan.PlanOf(sensor).CountsPerUnit / 1000;
        board.CountsShift = 29 - Math.ILogB(perMilli);
        board.CountsFactor = board.CountsShift is >= 0 and <= 61
            ? (int)Math.Round(Math.ScaleB(perMilli, board.CountsShift))
            : throw InputException.AtKey(_deployment.Source, KeyPath.Member("models", sensor.ModelName),
                "its unit is too large or too small for a driver. Use one in which the noise is from 0.01 to 1000.");
    }
}
