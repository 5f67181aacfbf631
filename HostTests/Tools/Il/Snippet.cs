using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NanoMote.Il.Dialect;
using NanoMote.Numerics;

namespace NanoMote.HostTests.Il;

/// <summary>Compiles C# as the Shared projects are compiled: optimised, against nanoFramework's core library.</summary>
internal static class Snippet
{
    public static MetadataReference CoreLibrary { get; } = MetadataReference.CreateFromFile(CoreLibraryPath());

    public static byte[] Compile(string name, string source, params byte[][] references)
    {
        var compilation = CSharpCompilation.Create(
            name,
            [CSharpSyntaxTree.ParseText("using System;\n" + source)],
            [CoreLibrary, .. references.Select(image => MetadataReference.CreateFromImage(image))],
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, allowUnsafe: true));
        using var output = new MemoryStream();
        var result = compilation.Emit(output);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return output.ToArray();
    }

    /// <summary>The breaches in a class <c>C</c> with these members.</summary>
    public static IReadOnlyList<Breach> Check(string members) =>
        DialectChecker.Check(new MemoryStream(Compile("Snippet", $"class C {{ {members} }}")));

    /// <summary>Asserts that the first members break the rule, and that the second break none.</summary>
    public static void Separates(Rule rule, string breach, string legal)
    {
        Assert.Contains(Check(breach), found => found.Rule == rule);
        Assert.Empty(Check(legal));
    }

    private static string CoreLibraryPath()
    {
        string package = typeof(Snippet).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "CoreLibraryPackage").Value!;
        Version version = typeof(Fixed).Assembly.GetReferencedAssemblies().Single(name => name.Name == "mscorlib").Version!;
        return Path.Combine(package, version.ToString(3), "lib", "mscorlib.dll");
    }
}
