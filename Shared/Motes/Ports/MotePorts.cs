namespace NanoMote.Motes;

/// <summary>All that a mote can touch. The firmware binds these to hardware, and the simulator to a modelled world.</summary>
internal sealed class MotePorts
{
    public readonly IRadio Radio;
    public readonly IClock Clock;
    public readonly ISensor Sensor;
    public readonly IAuthenticator Authenticator;
    public readonly ICounterStore Counters;

    /// <summary>Without it, the health reports leave out what only the board knows.</summary>
    public IDiagnostics? Diagnostics;

    public MotePorts(IRadio radio, IClock clock, ISensor sensor, IAuthenticator authenticator, ICounterStore counters)
    {
        Radio = radio;
        Clock = clock;
        Sensor = sensor;
        Authenticator = authenticator;
        Counters = counters;
    }
}
