using NanoMote.Numerics;
using NanoMote.SelfLocalization;

namespace NanoMote.Conformance;

/// <summary>
/// A session of self-localization among five anchors, the last of them uncertain, and three motes, the last with two links.
/// </summary>
internal sealed class LocateCase : Case
{
    public const int Count = 8;
    public const int Motes = 8;

    /// <summary>The time on every board.</summary>
    public long NowMs;

    private const int Anchors = 5;
    private const int Tenth = LocatorConfig.Span / 10;

    private static readonly int[] _xs = { 0, 10, 0, 10, 5, 3, 7, 1 };
    private static readonly int[] _ys = { 0, 0, 10, 10, 9, 4, 6, 1 };

    private readonly LocateBoard[] _boards = new LocateBoard[Motes];
    private readonly SeededRandom _random = new(5);
    private readonly bool _isRss;

    public LocateCase(int number)
        : base("locate/" + NameOf(number))
    {
        _isRss = (number & 1) == 0;
        for (int address = 0; address < Motes; address++)
        {
            _boards[address] = new LocateBoard(this, address, Section(number, address));
        }
    }

    public override void Run()
    {
        for (int i = 0; i < Motes; i++)
        {
            _boards[i].Mote.Start(0);
        }

        for (; _boards[Motes - 1].Mote.Sessions == 0 && NowMs < 10_000; NowMs += 10)
        {
            for (int i = 0; i < Motes; i++)
            {
                _boards[i].Tick();
            }
        }

        for (int i = 0; i < Motes; i++)
        {
            PositionEstimate position = _boards[i].Mote.Result;
            Add(position.A);
            Add(position.B);
            Add(position.C);
            Add(Error(i));
        }
    }

    public void Broadcast(int sender, byte[] frame, int length)
    {
        Add(frame, length);
        for (int i = 0; i < Motes; i++)
        {
            if (i != sender)
            {
                _boards[i].Mote.OnFrame(frame, length);
            }
        }
    }

    /// <summary>Gives a mote its links. A strength is 20 dB a decade below that at one unit, with 0.5 dB of noise.</summary>
    public void Measure(int address)
    {
        for (int other = 0; other < Motes; other++)
        {
            long length = Fixed.Hypot((_xs[other] - _xs[address]) * Tenth, (_ys[other] - _ys[address]) * Tenth, 0);
            if ((other < Motes - 1 && address < Motes - 1) || other == 0 || other == Anchors)
            {
                int noiseQ12 = _random.NextNormalQ12();
                _boards[address].Mote.OnLink(
                    other, (int)(_isRss ? (-256L * Fixed.LnQ16(length) / 7545) + (noiseQ12 >> 5) : length + noiseQ12));
            }
        }
    }

    protected override void Check()
    {
        for (int i = Anchors; i < Motes - 1; i++)
        {
            Expect(
                _boards[i].Mote.Result.Status == PositionStatus.Located && Error(i) < Tenth, "positions within a tenth");
        }

        Expect(_boards[Motes - 1].Mote.Result.Status == PositionStatus.TooFewLinks, "no position from two links");
    }

    private static string NameOf(int number) => number switch
    {
        0 => "ls",
        1 => "bs-selection",
        2 => "is-uniform",
        3 => "cs-fair-circle",
        4 => "robust",
        5 => "is-trilateration",
        6 => "cs-l1-square",
        _ => "is-beacons",
    };

    private long Error(int address)
    {
        PositionEstimate position = _boards[address].Mote.Result;
        return Fixed.Hypot(position.X - (_xs[address] * Tenth), position.Y - (_ys[address] * Tenth), 0);
    }

    /// <summary>
    /// The values that <see cref="LocatorFile"/> reads. The robust case has a narrow margin, so that it hedges.
    /// </summary>
    private int[] Section(int number, int address)
    {
        int method = number < 5 ? number : number == 6 ? 3 : 2;
        int proposal = number == 2 ? 0 : number == 7 ? 1 : number == 5 ? 2 : 3;
        int noise = _isRss ? 3772 : 4096;
        int sigma = address < Anchors - 1 ? LocatorConfig.Finest : address < Anchors ? Tenth / 8 : 0;
        return new int[]
        {
            Motes, RoundPlan.FirstSolvingRound + 3, 200, 100, 10 * address,
            method, proposal, number == 3 ? 2 : 0, number == 3 ? 1 : 0, proposal < 2 ? 400 : 32, number == 1 ? 1 : 0, 1, 6,
            _isRss ? 1 : 0, 0, 7545, 1000, noise, number == 4 ? noise / 4 : 0, 10 * Tenth, 10 * Tenth, Tenth / 4,
            sigma == 0 ? 0 : _xs[address] * Tenth, sigma == 0 ? 0 : _ys[address] * Tenth, sigma, 0, 0, 10_000,
        };
    }
}
