using Mono.Cecil;

namespace NanoMote.Il;

/// <summary>The methods of nanoFramework's core library 1.17.11 that mote code may call. None of them allocates.</summary>
internal static class CoreLibrary
{
    // The IL instructions that each executes. A native method executes none.
    private static readonly Dictionary<(string Type, string Method, int Parameters), int> _instructions = new()
    {
        [("System.Object", ".ctor", 0)] = 1,
        [("System.Array", "Copy", 3)] = 7,
        [("System.Array", "Copy", 5)] = 0,
        [("System.Array", "Clear", 3)] = 0,
        [("System.Runtime.CompilerServices.RuntimeHelpers", "InitializeArray", 2)] = 0,
    };

    /// <summary>The instructions that the interpreter executes inside a listed method; null for any other.</summary>
    public static int? InstructionsIn(MethodReference method) =>
        _instructions.TryGetValue((method.DeclaringType.FullName, method.Name, method.Parameters.Count), out int count)
            ? count
            : null;
}
