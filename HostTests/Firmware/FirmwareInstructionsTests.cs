using NanoMote.Coding;
using NanoMote.Declarations;
using NanoMote.Firmware;
using NanoMote.Il.Metering;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.HostTests.Firmware;

/// <summary>Meters the firmware on fake chips, and holds <see cref="FirmwareInstructions"/> to it.</summary>
[Collection(Bench.Collection)]
public class FirmwareInstructionsTests
{
    private const string Udp = "hardware.radio=udp";
    private const string Binary = """models.hc-sr04={"kind":"binary","radius_m":1.6}""";
    private const int StepMs = 500;

    private static readonly Lazy<MeteredContext> _metered =
        new(() => new MeteredContext(AppContext.BaseDirectory, typeof(MainLoop).Assembly.GetName().Name));

    [Theory]
    [InlineData("s1 Pass Listen Ignored Received PerByte Sent Tag Reading PerSecond")]
    [InlineData("s1 Pass Listen Ignored Received PerByte Sent Tag PerSecond", Udp)]
    [InlineData("s1 Reading", Binary)]
    [InlineData("s1 Reading", Binary, "hardware.drivers.hc-sr04.kind=polled")]
    [InlineData("s1 Reading", """models.hc-sr04={"kind":"amplitude","amplitude":200,"noise":5}""")]
    [InlineData("s1 Reading", """models.hc-sr04={"kind":"rss","ref_power_dbm":-50,"exponent":2,"sigma_db":1}""")]
    [InlineData("west Record PerSecond")]
    [InlineData("west Record PerSecond", "hardware.uplink=serial")]
    [InlineData("west Record PerSecond", "hardware.uplink=udp", $"hardware.uplink_host={FakeRoom.Computer}")]
    public void Each_figure_is_within_a_twentieth_of_the_metered_firmware(string moteAndFigures, params string[] settings)
    {
        string drift = _metered.Value.Run<string[], string>(Drift, [moteAndFigures, .. settings]);

        Assert.True(drift == "", $"Correct the firmware's own figures in FirmwareInstructions:{drift}");
    }

    [Fact]
    public void The_figures_add_up_to_what_the_firmware_of_a_tracking_network_executes() =>
        Assert.InRange(_metered.Value.Run(ForecastOverMetered, 20), 0.85, 1.15);

    private static string Drift(string[] job)
    {
        string[] names = job[0].Split(' ');
        Rig rig = new(new Bench([.. Bench.OnWifi, .. job[1..]])[names[0]]);
        FirmwareInstructions table = Own(rig.Board);
        return string.Concat(
            from name in names[1..]
            let stated = (int)typeof(FirmwareInstructions).GetProperty(name)!.GetValue(table)!
            let metered = rig.Measure(name)
            where Math.Abs(stated - metered) > 5 + (metered / 20)
            select $" {name} is {metered:F0}, not {stated}.");
    }

    private static double ForecastOverMetered(int seconds)
    {
        Bench bench = new Bench().Start(10);
        Profile before = Meter.Profile();
        bench.AssertTracks(seconds, 0.15);
        Profile run = Meter.Profile().Since(before);
        long Calls(string method) => run.Rows.Single(row => row.Method == method).Calls;

        FirmwareInstructions each = Own(bench["s1"].Loop!.Board);
        long forecast = (each.Pass * Calls("Mote.OnTimer")) + (each.Listen * Calls("EspNowRadio.Listen"))
            + (each.Ignored * (Calls("EspNowRadio.OnReceived") - Calls("Mote.OnFrame"))) + (each.Received * Calls("Mote.OnFrame"))
            + (each.Sent * Calls("EspNowRadio.Send")) + (each.Tag * Calls("HmacAuthenticator.Compute"))
            + (each.Reading * Calls("Sensor.Measure")) + (Own(bench.Gateway.Loop!.Board).Record * Calls("Uplink.Write"))
            + bench.Room.Chips.Sum(chip => (long)seconds * Own(chip.Loop!.Board).PerSecond);
        return (double)forecast / OfFirmware(run, WaitInstructions(bench.Gateway));
    }

    /// <summary>An infinitely slow board executes nothing in the ADC's time, which leaves the rest to compare.</summary>
    private static FirmwareInstructions Own(Board board) =>
        FirmwareInstructions.Of(board.Hardware, StepMs, double.PositiveInfinity, withLibraries: false);

    /// <summary>A fake chip has its own waits, so the real one's instructions are added for each pass.</summary>
    private static long OfFirmware(Profile profile, long waitInstructions)
    {
        HashSet<string> types = [.. typeof(MainLoop).Assembly.GetTypes().Select(type => type.Name)];
        return profile.Rows.Where(row => types.Contains(row.Method.Split('.')[0]))
            .Sum(row => row.OwnInstructions + (row.Method == "MainLoop.Pass" ? row.Calls * waitInstructions : 0));
    }

    /// <summary>A real wait looks at the timer, and is ended by a signal.</summary>
    private static long WaitInstructions(FakeChip chip)
    {
        Chip.Current = chip;
        using ClrRuntime runtime = new();
        long before = Meter.Instructions;
        runtime.Wait(0, true);
        runtime.Signal();
        runtime.Wait(long.MaxValue, true);
        return Meter.Instructions - before;
    }

    /// <summary>One booted board, whose mote is replaced by one that does a single thing when its timer is called.</summary>
    private sealed class Rig : IRadio, IClock, ISensor, IAuthenticator
    {
        private const int Repeats = 20;

        private readonly FakeChip _chip;
        private readonly long _waitInstructions;
        private Action? _due;

        public Rig(FakeChip chip)
        {
            _chip = chip;
            chip.Room.Target = _ => (chip.X + 2, chip.Y);
            chip.Boot();
            chip.Room.Run(10);
            Board = chip.Loop!.Board;
            _waitInstructions = WaitInstructions(chip);
            Board.Mote = new IdleMote(Board.Config!, new MotePorts(this, this, this, this, new StoredCounters(Board.Files)));
            Board.Mote.Start();
            Board.Clock.AlarmMs = Timetable.Never;

            // With no time to sample in, the ADC takes a single burst.
            Board.Hardware.SampleMs = Board.Hardware.Driver == SensorDriver.AdcSound ? 0 : Board.Hardware.SampleMs;
        }

        public Board Board { get; }

        private Radio Radio => Board.Devices().OfType<Radio>().Single();

        private Sensor Sensor => Board.Devices().OfType<Sensor>().Single();

        public double Measure(string figure)
        {
            // ESP-NOW sweeps its queue once a second on any board that listens at times, and UDP's polls only fill the wait.
            bool sweeps = Board.Hardware.Radio == RadioKind.EspNow && figure is "Listen" or "PerSecond";
            Radio.Listen(sweeps || figure is "Received" or "PerByte");
            Sensor.Rest();
            _chip.Room.Run(1);
            NanoMote.Firmware.HmacAuthenticator authenticator = new([1]);
            return figure switch
            {
                "PerSecond" => Count(() => { }) * 1000 / StepMs,
                "Pass" => Extra(() => Call(() => { })),
                "Listen" => InCall(() => Radio.Listen(!sweeps), () => Radio.Listen(sweeps)) / 2,
                "Ignored" or "Received" => Extra(() => Arrive(30)),
                "PerByte" => (Count(() => Arrive(230)) - Count(() => Arrive(30))) / 200,
                "Sent" => InCall(() => Radio.Send(new byte[30], 30)),
                "Tag" => InCall(() => authenticator.Compute(new byte[30], 22, new byte[8])),
                "Record" => InCall(() => Board.Devices().OfType<Uplink>().Single().Write(new byte[60], 60)),
                _ => Reading(),
            };
        }

        long IClock.NowMs()
        {
            Interlocked.Exchange(ref _due, null)?.Invoke();
            return Board.Clock.NowMs();
        }

        void IClock.WakeAt(long timeMs) => Board.Clock.WakeAt(Timetable.Never);

        void IRadio.Send(byte[] frame, int length)
        {
        }

        void IRadio.Listen(bool listening)
        {
        }

        void ISensor.Measure()
        {
        }

        void ISensor.Rest()
        {
        }

        void IAuthenticator.Compute(byte[] frame, int length, byte[] tag)
        {
        }

        private double Reading()
        {
            if (Board.Config!.Sensor!.LeadMs < StepMs)
            {
                return InCall(Sensor.Measure, Sensor.Rest, 100_000);
            }

            double idle = Count(() => { });
            Sensor.Measure();
            return Count(() =>
            {
                byte[] tag = new byte[4];
                BigEndian.Write(tag, 0, Board.Hardware.TagId);
                _chip.At(_chip.NowUs + 100_000, () => _chip.Bluetooth.Hear(1, -60, 0xFFFF, tag));
                _chip.At(_chip.NowUs + 300_000, () => _chip.Bluetooth.Hear(1, -60, 0xFFFF, tag));
            }) - idle;
        }

        private void Arrive(int length)
        {
            if (Board.Hardware.Radio == RadioKind.EspNow)
            {
                _chip.EspNow.Hear(new byte[length]);
            }
            else
            {
                _chip.Wifi.Hear(Board.Hardware.RadioPort, new byte[length]);
            }
        }

        private void Call(Action action)
        {
            _due = action;
            Board.Clock.AlarmMs = 0;
            _chip.Signal();
        }

        /// <summary>What one or two calls from the mote's timer add to the passes in which they are made.</summary>
        private double InCall(Action first, Action? second = null, long apartUs = 1000)
        {
            void Both(Action one, Action other)
            {
                Call(one);
                _chip.At(_chip.NowUs + apartUs, () => Call(other));
            }

            return Count(() => Both(first, second ?? (() => { }))) - Count(() => Both(() => { }, () => { }));
        }

        private double Extra(Action action) => Count(action) - Count(() => { });

        /// <summary>The firmware's mean instructions in a step that starts with an action.</summary>
        private double Count(Action action)
        {
            Profile before = Meter.Profile();
            for (int i = 0; i < Repeats; i++)
            {
                // Out of step with the devices' own periods, whose passes it would otherwise share.
                _chip.At(_chip.Room.NowUs + (i * 4700), action);
                _chip.Room.Run(StepMs / 1000.0);
            }

            return (double)OfFirmware(Meter.Profile().Since(before), _waitInstructions) / Repeats;
        }
    }

    private sealed class IdleMote(MoteConfig config, MotePorts ports) : Mote(config, ports)
    {
        protected override void Begin(long nowMs)
        {
        }

        protected override bool TryHandle(FrameHeader header, BitReader body, long nowMs) => false;

        protected override void Read(int value, long nowMs)
        {
        }

        protected override void Tick(long nowMs)
        {
        }

        protected override long NextTickMs() => Timetable.Never;
    }
}
