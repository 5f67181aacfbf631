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

    public sealed override void Begin(long nowMs)
    {
        int step = Context.Time.StepEndedBy(nowMs);
        Open(step);
        Await(step + 1);
    }

    /// <summary>The leader starts work, after so many steps.</summary>
    protected abstract void Open(int step);

    /// <summary>Whether a reading is of the present step. One that beats the overdue timer first ends the last step.</summary>
    protected bool IsOnTime(int step, long nowMs)
    {
        if (step > Step && nowMs >= DueMs)
        {
            Tick(nowMs);
        }

        return step == Step;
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

    private void Await(int step)
    {
        Step = step;
        DueMs = Context.Time.EndOf(step) + _delayMs;
    }
}
