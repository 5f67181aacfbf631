using NanoMote.Deployments;
using NanoMote.Simulation;

namespace NanoMote.Calibration;

/// <summary>A deployment fitted to a walk, and how good the fit is.</summary>
/// <param name="Deployment">Complete and checked.</param>
/// <param name="Sensors">In the order of the walk's sensors.</param>
/// <param name="Explained">The share of the readings' variance that distance explains.</param>
/// <param name="Replay">How well the deployment tracks the walk that it was fitted to.</param>
/// <param name="Load">What it asks of the leader's board.</param>
/// <param name="Warnings">Whole sentences, each with its cure.</param>
internal sealed record CalibrationResult(
    Deployment Deployment, IReadOnlyList<SensorReport> Sensors, double Explained, TrackScore Replay, BoardLoad Load,
    IReadOnlyList<string> Warnings);

/// <summary>A deployment with one model and its sensors' gains fitted anew.</summary>
internal sealed record Refitting(Deployment Deployment, IReadOnlyList<SensorReport> Sensors, IReadOnlyList<string> Warnings);

/// <summary>Turns one walk into a deployment: fits the sensors and the motion, then tunes the filter by replay.</summary>
internal static class Calibrator
{
    private const int MaxFittedPairs = 12_000;

    // The rest of a step is left for the radio and for steps that take longer than the mean.
    private const double AffordableShare = 0.9;

    // Particles that the board cannot afford are added only while they take this much off the error.
    private const double WorthwhileGain = 0.05;

    private static readonly int[] _particles = [64, 96, 128, 192, 256, 384, 512];

    /// <exception cref="InputException">The walk cannot be fitted.</exception>
    public static CalibrationResult Run(CalibrationWalk recorded, Action? onRun = null, CancellationToken cancellation = default)
    {
        PairedWalk walk = new(recorded);
        Diagnosis diagnosis = new(walk);
        SensorFit fit = FitSensors(walk, diagnosis);

        FieldDraft draft = new(walk, fit);
        Tuner tuner = new(walk, draft, onRun, cancellation);
        (Tuning tuning, BoardLoad load) = ChooseParticles(tuner.Tune(), tuner, draft, cancellation);
        Deployment deployment = draft.For(tuning);
        DeploymentRules.Check(deployment);

        SensorReport[] sensors = draft.FitFor(tuning).Report(walk);
        TrackScore replay = tuner.Score(tuning);
        diagnosis.CheckSensors(sensors);
        diagnosis.CheckReplay(replay, deployment, load);
        return new(deployment, sensors, fit.Explained, replay, load, diagnosis.Warnings);
    }

    public static SensorKind? KindOf(SensorModelSpec model) =>
        model switch { RssSpec => SensorKind.Rss, RangeSpec => SensorKind.Range, _ => null };

    /// <summary>
    /// Fits one model of a field that lists its sensors, and keeps all else. Null if it has no fit or no readings.
    /// </summary>
    public static Refitting? Refit(Deployment field, string model, Recording recording, Truth truth, string truthSource)
    {
        SensorSpec[] sensors = [.. field.Sensors!.Where(sensor => (sensor.Model ?? model) == model)];
        HashSet<string> ids = [.. sensors.Select(sensor => sensor.Id)];
        Reading[] readings = [.. recording.Readings.Where(reading => ids.Contains(reading.Sensor))];
        if (KindOf(field.Models[model]) is not { } kind || readings.Length == 0)
        {
            return null;
        }

        PairedWalk walk = new(new(kind, sensors, readings, truth, field.Target.HeightM, recording.Source, truthSource));
        Diagnosis diagnosis = new(walk);
        SensorFit fit = FitSensors(walk, diagnosis);
        SensorReport[] reports = fit.Report(walk);
        diagnosis.CheckSensors(reports);
        SensorModelSpec fitted = (field.Models[model], fit.Model()) switch
        {
            (RssSpec old, RssSpec rss) =>
                old with { RefPowerDbm = rss.RefPowerDbm, Exponent = rss.Exponent, SigmaDb = rss.SigmaDb },
            (RangeSpec old, RangeSpec range) =>
                old with { Scale = range.Scale, SigmaM = range.SigmaM, Proportional = range.Proportional },
            (var old, _) => old,
        };
        Deployment refitted = field with
        {
            Models = field.Models.ToDictionary(each => each.Key, each => each.Key == model ? fitted : each.Value),
            Sensors = [.. field.Sensors!.Select(sensor =>
                ids.Contains(sensor.Id) ? sensor with { Gain = fit.Gain(sensor.Id) } : sensor)],
        };
        return new(refitted, reports, diagnosis.Warnings);
    }

    public static SensorFit FitSensors(PairedWalk walk, Diagnosis diagnosis)
    {
        diagnosis.CheckUnits();
        return diagnosis.CheckFit(new SensorFit(walk.Recorded.Kind, walk.Sample(MaxFittedPairs), walk.MinNoise));
    }

    /// <summary>As many as the board affords, and more only where accuracy needs them.</summary>
    private static (Tuning Tuning, BoardLoad Load) ChooseParticles(
        Tuning tuned, Tuner tuner, FieldDraft draft, CancellationToken cancellation)
    {
        Excerpt busiest = tuner.Excerpts.MaxBy(excerpt => excerpt.Readings.Count)!;
        BoardLoad Load(Tuning tuning) => BoardLoad.Of(draft.For(tuning), busiest, cancellation);

        Tuning[] sizes = [.. _particles.Select(particles => tuned with { Particles = particles })];
        Tuning affordable = sizes.TakeWhile(size => Load(size).Share <= AffordableShare).LastOrDefault(sizes[0]);
        double goodEnough = tuner.LogError(tuned) + WorthwhileGain;

        // One false start can spoil a replay at any size, so a size also suffices if a smaller one does.
        bool Suffices(Tuning size) => size.Particles >= tuned.Particles
            || sizes.Reverse().Any(other => other.Particles <= size.Particles && tuner.LogError(other) <= goodEnough);

        Tuning chosen = sizes.First(size => size.Particles >= affordable.Particles && Suffices(size));
        return (chosen, Load(chosen));
    }
}
