using System.Diagnostics;
using NanoMote.Fuzz;
using SharpFuzz;

switch (args)
{
    case ["corpus", string name, string folder] when FuzzTarget.All.TryGetValue(name, out FuzzTarget? target):
        Directory.CreateDirectory(folder);
        foreach ((int i, byte[] input) in target.Corpus().Index())
        {
            File.WriteAllBytes(Path.Combine(folder, $"sound-{i}"), input);
        }

        return 0;
    case ["run", string name, .. string[] files] when FuzzTarget.All.TryGetValue(name, out FuzzTarget? target):
        foreach (string file in files)
        {
            Console.WriteLine($"{file}: {(target.Run(File.ReadAllBytes(file)) ? "accepted" : "refused")}");
        }

        return 0;
    case [string name] when FuzzTarget.All.TryGetValue(name, out FuzzTarget? target):
        Fuzzer.LibFuzzer.Run(input => KeepFault(name, target, input.ToArray()));
        return 0;
    default:
        Console.Error.WriteLine($"Give one of these, with a TARGET of {string.Join(", ", FuzzTarget.All.Keys)}:");
        Console.Error.WriteLine("  corpus TARGET FOLDER  Write sound inputs.");
        Console.Error.WriteLine("  run TARGET FILE...    Run inputs.");
        Console.Error.WriteLine("  TARGET                Serve libFuzzer, as fuzz.sh does.");
        return 2;
}

// One session finds many faults: the shortest input for each method that throws is kept, and fuzzing goes on.
static void KeepFault(string name, FuzzTarget target, byte[] input)
{
    try
    {
        target.Run(input);
    }
    catch (Exception fault)
    {
        var method = new StackTrace(fault).GetFrames().Select(frame => frame.GetMethod())
            .First(method => method?.DeclaringType?.Namespace?.StartsWith("NanoMote", StringComparison.Ordinal) == true)!;
        FileInfo file = new(string.Concat($"fault-{name}-{method.DeclaringType!.Name}.{method.Name}".Split('<', '>', '|', '`')));
        if (!file.Exists || input.Length < file.Length)
        {
            File.WriteAllBytes(file.FullName, input);
        }
    }
}
