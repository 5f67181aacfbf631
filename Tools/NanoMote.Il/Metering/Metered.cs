namespace NanoMote.Il.Metering;

/// <summary>Runs desktop code against mote assemblies that count their instructions on <see cref="Meter"/>.</summary>
internal static class Metered
{
    private static readonly Lazy<MeteredContext> _context = new(() => new MeteredContext(AppContext.BaseDirectory));

    /// <summary>
    /// Runs the metered copy of a static method on this thread. Every assembly that depends on a mote assembly has such
    /// a copy, with its own types and static fields, so the argument, the result and any exception that the caller
    /// means to catch must be of types from other assemblies.
    /// </summary>
    /// <exception cref="ArgumentException">The method is not a plain static one, or a type cannot cross.</exception>
    public static TResult Run<TArg, TResult>(Func<TArg, TResult> staticMethod, TArg argument) =>
        _context.Value.Run(staticMethod, argument);
}
