namespace NanoMote.SelfLocalization;

/// <summary>
/// Measures links to other motes. Values come back through <see cref="LocatorMote.OnLink"/>, never within a call.
/// </summary>
internal interface ILinkMeter
{
    /// <summary>Starts or stops both measuring the others and letting them measure this mote.</summary>
    void MeasureLinks(bool measuring);
}
