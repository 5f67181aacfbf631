namespace NanoMote.Motes;

/// <summary>All that a mote can touch. The firmware binds these to hardware, and the simulator to a modelled world.</summary>
internal sealed class MotePorts(IRadio radio, IClock clock, ISensor sensor, IAuthenticator authenticator, ICounterStore counters)
{
    public readonly IRadio Radio = radio;
    public readonly IClock Clock = clock;
    public readonly ISensor Sensor = sensor;
    public readonly IAuthenticator Authenticator = authenticator;
    public readonly ICounterStore Counters = counters;

    /// <summary>Without it, the health reports leave out what only the board knows.</summary>
    public IDiagnostics? Diagnostics;
}
