using NanoMote.Deployments;
using NanoMote.Monitor;
using NanoMote.Motes;
using NanoMote.Planning;

namespace NanoMote.Cli;

/// <summary>
/// Leads a person over the marks, and records the readings from the times at which the target's position is known.
/// </summary>
internal sealed class SurveyGuide(
    GatewayFeed feed, SurveyFolder folder, Terminal terminal, Func<bool> isPressed, CancellationToken cancellation)
{
    private const double SliceS = 0.02;
    private const double TimeoutS = 60;

    private readonly HashSet<string> _heard = [];
    private (double FromS, double ToS) _known;

    private double NowS => feed.Link.NowS;

    private double StepS => folder.Deployment.StepS;

    /// <summary>Stands on each mark for so long or, with null, walks through them.</summary>
    public void Lead(IAuthenticator authenticator, IReadOnlyList<SensorSpec> marks, double? standS)
    {
        folder.RefuseIfUsed();
        using Survey survey = new(feed, authenticator, Take);
        using IDisposable watching = feed.Subscribe(Watch);
        terminal.Say($"Waking the sensors through {feed.Link.Name}.");
        double giveUpS = NowS + TimeoutS + (10 * StepS);
        Until(() => _heard.Count > 0 || NowS > giveUpS);
        if (_heard.Count == 0)
        {
            throw new InputException(
                $"no reading came through {feed.Link.Name}. Check with nanomote monitor that the network runs, "
                + "that the target is in reach of a sensor, and that the motes were flashed from the folder given to --key.");
        }

        Wait(folder.Deployment.Filter.WatchEveryS + (2 * StepS));
        folder.Begin();
        terminal.Say("Readings are saved as they come. If you stop early, fit them with --fit.");
        foreach ((int i, SensorSpec mark) in marks.Index())
        {
            string position = $"{mark.Id} ({mark.X}, {mark.Y})";
            terminal.Say($"{i + 1} of {marks.Count}: "
                + (standS is not null ? $"put the target on {position}, press Enter, and keep it still."
                : i == 0 ? $"put the target on {position}, and press Enter as you set off."
                : $"walk straight and steadily to {position}, and press Enter there."));
            Until(isPressed);
            folder.Add(new TruthPoint(NowS, mark.X, mark.Y));
            if (standS is { } forS)
            {
                Stand(mark, forS);
            }
            else
            {
                _known = (i == 0 ? NowS : _known.FromS, i == marks.Count - 1 ? NowS : double.PositiveInfinity);
            }
        }

        // The last readings are still on their way.
        Wait((feed.Plan.Timetable.VectorSteps + 2) * StepS);
    }

    private void Stand(SensorSpec mark, double forS)
    {
        _known = (NowS, NowS + forS);
        _heard.Clear();
        folder.Add(new TruthPoint(_known.ToS, mark.X, mark.Y));
        Wait(forS + StepS);
        string[] unheard = [.. feed.Plan.Field.Sensors.Select(node => node.Id).Except(_heard)];
        terminal.Say($"  {_heard.Count} sensors heard" + (unheard.Length == 0 ? "." : $"; not {Wording.List(unheard)}."));

        // A key pressed twice must not start the next mark before the target is on it.
        Until(() => !isPressed());
    }

    private void Take(Reading reading)
    {
        _heard.Add(reading.Sensor);
        if (reading.TimeS >= _known.FromS && reading.TimeS <= _known.ToS)
        {
            folder.Add(reading);
        }
    }

    private void Watch(GatewayEvent news)
    {
        if (news is LinkEvent { IsOpen: false } link)
        {
            terminal.Warn(link.Text);
        }
        else if (news is HelloEvent hello && hello.FieldDigest != FieldDigest.Of(feed.Plan.Field, feed.Plan.Scale))
        {
            throw new InputException(
                $"{folder.Deployment.Source}: the motes were provisioned from another field, so their readings "
                + "would be misread. Give survey that file.");
        }
    }

    private void Wait(double forS)
    {
        double endS = NowS + forS;
        Until(() => NowS >= endS);
    }

    private void Until(Func<bool> holds)
    {
        do
        {
            feed.Run(null, SliceS, cancellation);
            cancellation.ThrowIfCancellationRequested();
        }
        while (!holds());
    }
}
