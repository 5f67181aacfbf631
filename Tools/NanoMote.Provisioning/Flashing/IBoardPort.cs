namespace NanoMote.Provisioning;

/// <summary>A board's USB port, on which its program prints plain text while no debugger is attached.</summary>
internal interface IBoardPort
{
    string Name { get; }

    /// <summary>False once the board has been pulled out.</summary>
    bool IsPresent { get; }

    /// <summary>
    /// Opens the port and gives each line as it comes, and null several times a second while none does. It ends only by an
    /// <see cref="Deployments.InputException"/>, when the port cannot be opened or has gone.
    /// </summary>
    IEnumerable<string?> Lines(CancellationToken cancellation);
}
