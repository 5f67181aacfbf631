using System.Reflection;
using NanoMote.Il.Metering;

namespace NanoMote.HostTests.Il;

/// <summary>Two small mote assemblies in a metered context of their own.</summary>
public sealed class MeteredSamples : IDisposable
{
    private const string Library = """
        public static class Table
        {
            public const int Count = 10;
            public static readonly int[] Squares = Fill(new int[Count]);
            public static readonly byte[] Bytes = { 1, 2, 3, 4, 5 };
            static int[] Fill(int[] t) { for (int i = 0; i < t.Length; i++) t[i] = i * i; return t; }
        }
        public class Part { int _inherited; }
        """;

    private const string Program = """
        public static class Late
        {
            public static readonly int Value;
            static Late() { Value = Sample.Sum(100) + new int[3].Length; }
        }
        public static class Sample
        {
            public static int Twice(int x) => x + x;
            public static int Sum(int n) { int s = 0; for (int i = 0; i < n; i++) s += i; return s; }
            public static int Quad(int x) => Twice(Twice(x));
            public static int Down(int n) => n == 0 ? 0 : Down(n - 1);
            public static int Pick(int k) { switch (k) { case 0: return 5; case 1: return 6; case 2: return 8; } return k; }
            public static int ReadLate(int x) => Late.Value;
            public static object Allocate(int x) => new object[] { new Part(), x, "text" };
            public static void Copy(int[] a) => Array.Copy(a, a, 1);
            public static int Fail(int x) => throw new InvalidOperationException();
            public static int Recover(int x) { try { return Fail(x); } catch (InvalidOperationException) { return -1; } }
            public static int Notify(IDisposable port) { port.Dispose(); return 1; }
            public static object Build(object held) => new Holder(held);
        }
        public class Holder : Part
        {
            object _held, _again, _self, _table;
            public Holder(object held) { _held = _again = held; _self = this; _table = Table.Squares; }
        }
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nanomote-");
    private readonly Type _sample;

    public MeteredSamples()
    {
        byte[] library = Snippet.Compile("SampleLibrary", Library);
        File.WriteAllBytes(Path.Combine(Folder, "SampleLibrary.dll"), library);
        File.WriteAllBytes(Path.Combine(Folder, "Sample.dll"), Snippet.Compile("Sample", Program, library));
        _sample = new MeteredContext(Folder).LoadFromAssemblyName(new AssemblyName("Sample")).GetType("Sample")!;
    }

    public string Folder => _folder.FullName;

    /// <summary>Calls a method of the metered class <c>Sample</c>.</summary>
    public object? Call(string method, object? argument) =>
        _sample.GetMethod(method)!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [argument], null);

    public void Dispose()
    {
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (UnauthorizedAccessException)
        {
            // Windows locks the file of a loaded assembly.
        }
    }
}
