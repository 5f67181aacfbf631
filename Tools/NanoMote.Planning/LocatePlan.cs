using NanoMote.Deployments;
using NanoMote.SelfLocalization;

namespace NanoMote.Planning;

/// <summary>What each mote is told so that it can find its position. Of the listed places it uses only the anchors'.</summary>
internal sealed class LocatePlan
{
    // Time enough for a board to read the longest frame, and for a few dozen scans.
    private const int SlotMs = 60;
    private const int MinRoundMs = 20_000;

    // Upper estimates of the instructions that a link takes in a fit, in a sample, and for each other link in a selection.
    private const int FitIl = 40_000;
    private const int SampleIl = 450;
    private const int SelectionIl = 12_000;

    // The area's sides are soft on the scale of this share of the longer.
    private const double MarginShare = 0.1;

    // The share of a link's noise that the robust method puts down to each mote's gain.
    private const double GainShare = 0.25;
    private const double NearM = 0.25;

    private readonly LocalizationSpec _spec;
    private readonly Field _field;
    private readonly Dictionary<string, double> _anchors;
    private readonly Area _area;
    private readonly double _sideM;
    private readonly double _unitM;
    private readonly int _solveMs;

    public LocatePlan(Field field, LocalizationSpec spec)
    {
        (_field, _spec) = (field, spec);
        if (field.Nodes.Count > LocalizationRules.MaxMotes)
        {
            throw InputException.AtKey(field.Deployment.Source, "localization", $"{Wording.Count(field.Nodes.Count)} motes are "
                + $"too many to find their positions together. Use at most {Wording.Count(LocalizationRules.MaxMotes)}.");
        }

        _anchors = spec.Beacons?.Index().ToDictionary(
            each => field.Find(each.Item.Id, $"localization.beacons[{each.Index}].id").Id, each => each.Item.SigmaM)
            ?? field.Leaders.ToDictionary(leader => leader.Id, _ => 0.0);
        _area = field.Deployment.Area.Including(
            field.Nodes.Where(node => SigmaOf(node) != null).Select(node => (node.X, node.Y)));
        _sideM = _area.Span;
        ReachM = spec.ReachM ?? field.Deployment.Radio.RangeM;

        // The span leaves room for motes that are several links outside the area.
        _unitM = Math.Clamp(2 * ReachM, _sideM, 32 * _sideM) / LocatorConfig.Span;
        int links = Math.Min(spec.Links, field.Nodes.Count);
        double instructions = links * (FitIl + ((double)spec.Samples * SampleIl) + (spec.Select ? links * SelectionIl : 0));
        double computeMs = instructions * BoardProfile.Of(field.Deployment).MicrosecondsPerInstruction / 1000;
        _solveMs = (field.Nodes.Count + 2) * SlotMs;
        RoundMs = Math.Max(MinRoundMs, _solveMs + (int)computeMs);
    }

    public double ReachM { get; }

    public int RoundMs { get; }

    public long SessionMs => (long)AllRounds * RoundMs;

    private int AllRounds => _spec.Rounds + RoundPlan.FirstSolvingRound;

    /// <summary>How well a mote is told its position; null if it is not.</summary>
    public double? SigmaOf(Node node) => _anchors.TryGetValue(node.Id, out double sigmaM) ? sigmaM : _spec.RoughSigmaM;

    /// <summary>A strength or range as a mote's link meter gives it.</summary>
    public int Counts(double value) =>
        _spec.IsRss() ? (int)Math.Round(value * 256) : Length(Math.Max(value, 0), LocatorConfig.Far);

    public LocatorFile FileOf(Node node, Settings settings)
    {
        // Least squares, which cost-based sampling starts from, knows nothing of the noise, and takes it for 1 dB or 1 m.
        double sigma = _spec.Method is "ls" or "cs" ? 1 : _spec.Sigma;
        double perDbQ16 = _spec.IsRss() ? 65536 * Math.Log(10) / (10 * _spec.Exponent) : 0;
        int noise = (int)Math.Clamp(_spec.IsRss() ? sigma * perDbQ16 : sigma / _unitM, LocatorConfig.Finest, LocatorConfig.Far);
        LocatorConfig config = new()
        {
            Links = Math.Min(_spec.Links, _field.Nodes.Count),
            IsRss = _spec.IsRss(),
            MeasureAt0Dbm = (int)Math.Round((_spec.RefPowerDbm * perDbQ16) - (65536 * Math.Log(_unitM))),
            SlopeQ8 = (int)Math.Round(perDbQ16),
            Near = Length(Math.Min(NearM, _sideM / 64)),
            Noise = noise,
            GainNoise = _spec.Method == "robust" ? (int)(noise * GainShare) : 0,
            Width = Length(_area.Width),
            Height = Length(_area.Height),
            Margin = Length(_sideM * MarginShare),
        };
        if (SigmaOf(node) is { } sigmaM)
        {
            (config.PriorX, config.PriorY) = (Length(node.X - _area.MinX), Length(node.Y - _area.MinY));
            config.PriorSigma = Math.Max(Length(sigmaM), LocatorConfig.Finest);
        }

        return new()
        {
            Config = settings.Fill(config),
            Peers = Math.Min(_field.Nodes.Count, (int)(2000 * _field.Deployment.StepS / SlotMs) + 8),
            Rounds = { Rounds = AllRounds, RoundMs = RoundMs, SolveMs = _solveMs, SpeakMs = (node.Address + 1) * SlotMs },
            OriginXMm = Millimetres(_area.MinX),
            OriginYMm = Millimetres(_area.MinY),
            SpanMm = Millimetres(_unitM * LocatorConfig.Span),
        };
    }

    /// <summary>A mote's result in metres. An exact anchor keeps its listed position to the last digit.</summary>
    public MotePosition PositionOf(Node node, LocatorMote mote)
    {
        PositionEstimate position = mote.Result;
        if (SigmaOf(node) == 0)
        {
            return new(node.Id, MotePosition.Anchor, node.X, node.Y, 0, 0, 0, []);
        }

        string status = mote.Sessions == 0 ? MotePosition.Absent : position.Status switch
        {
            PositionStatus.TooFewLinks => MotePosition.TooFewLinks,
            PositionStatus.Ambiguous => MotePosition.Ambiguous,
            _ => _anchors.ContainsKey(node.Id) ? MotePosition.Anchor : MotePosition.Placed,
        };
        (double a, double b, double c) = (position.A * _unitM, position.B * _unitM, position.C * _unitM);
        Evidence evidence = mote.Locator.Evidence;
        return new(
            node.Id, status, _area.MinX + (position.X * _unitM), _area.MinY + (position.Y * _unitM),
            a * a, a * b, (b * b) + (c * c),
            [.. evidence.Links[evidence.Count..evidence.Gathered].Select(link => _field.Nodes[link.Address].Id)]);
    }

    private static long Millimetres(double metres) => (long)Math.Round(metres * 1000);

    private int Length(double metres, int max = LocatorConfig.Span) => (int)Math.Round(Math.Min(metres / _unitM, max));
}
