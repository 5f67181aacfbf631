namespace NanoMote.Leaders;

/// <summary>Gathers one step's readings at a time, and acts on them at a fixed time after the step's end.</summary>
internal abstract class SteppedProtocol : Protocol
{
    protected readonly ProtocolContext Context;

    /// <summary>The step whose readings are coming in.</summary>
    protected int Step;

    /// <summary>When they are all in.</summary>
    protected long DueMs;

    private readonly int _delayMs;

    protected SteppedProtocol(ProtocolContext context, int delayMs)
    {
        Context = context;
        _delayMs = delayMs;
    }

    public override long NextMs => DueMs;

    /// <summary>Finishes the present step if a later one's reading has beaten the timer.</summary>
    protected void CatchUp(int step, long nowMs)
    {
        if (step > Step && nowMs >= DueMs)
        {
            Tick(nowMs);
        }
    }

    /// <summary>Goes on to the next step, predicting over any that the leader was too busy for.</summary>
    protected void MoveOn(long nowMs)
    {
        int next = Context.Time.StepEndedBy(nowMs);
        if (next > Step + 1)
        {
            Context.Health.Overruns += next - Step - 1;

            // No track outlasts its coast limit, so that bounds the work.
            for (int missed = Step + 1; missed < next && missed - Step <= Context.Config.CoastLimitSteps + 1; missed++)
            {
                Miss(missed);
            }
        }

        Await(next > Step ? next : Step + 1);
    }

    /// <summary>Moves the track, if there is one, over a step whose readings were never taken in.</summary>
    protected virtual void Miss(int step)
    {
    }

    protected void Await(int step)
    {
        Step = step;
        DueMs = Context.Time.EndOf(step) + _delayMs;
    }
}
