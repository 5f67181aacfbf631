namespace NanoMote.Il.Metering;

/// <summary>
/// Running totals of the mote code that this thread has executed under <see cref="Metered"/>. Read one before and
/// after the work and subtract. Unmetered code and static constructors add nothing.
/// </summary>
/// <remarks>A method is named "Type.Method", without its namespace. Overloads share a name and a total.</remarks>
internal static class Meter
{
    /// <summary>IL instructions executed. It is also exact when read from a port that a mote is calling.</summary>
    public static long Instructions => ThreadTally.Current.Instructions;

    /// <summary>Executions of <c>newobj</c>, <c>newarr</c>, <c>box</c> and <c>ldstr</c>.</summary>
    public static long Allocations => ThreadTally.Current.Allocations;

    /// <summary>Instructions executed in a method and its callees.</summary>
    public static long Inclusive(string method) => Method(method).Inclusive;

    public static long Calls(string method) => Method(method).Calls;

    /// <summary>Looks a method up once. The handle serves on any thread.</summary>
    /// <exception cref="ArgumentException">The caller is metered and no mote assembly has such a method.</exception>
    public static MeteredMethod Method(string method)
    {
        if (MethodNames.TryFind(method, out int id))
        {
            return new MeteredMethod(id);
        }

        return MeteredContext.IsRunning
            ? throw new ArgumentException($"No mote assembly has a method '{method}'. Write it as Type.Method.", nameof(method))
            : new MeteredMethod(MethodNames.Reserve(method));
    }

    /// <summary>A snapshot of every method's totals.</summary>
    public static Profile Profile() =>
        new(ThreadTally.Current.Methods.Select(tally => new ProfileRow(MethodNames.NameOf(tally.Id), tally.Calls, tally.Own)));
}

/// <summary>One method's running totals on the thread that reads them.</summary>
internal readonly struct MeteredMethod(int id)
{
    /// <summary>Instructions executed in the method and its callees.</summary>
    public long Inclusive => ThreadTally.Current.Of(id).Inclusive;

    public long Calls => ThreadTally.Current.Of(id).Calls;
}
