using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace NanoMote.Il.Metering;

/// <summary>Makes a copy of a mote assembly, in memory, that reports to <see cref="Meter"/>.</summary>
internal static class AssemblyRewriter
{
    public static byte[] Rewrite(string path)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(Path.GetDirectoryName(path));
        using var module = ModuleDefinition.ReadModule(path, new ReaderParameters { AssemblyResolver = resolver });
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            MethodRewriter.Rewrite(method);
        }

        GrantAccessToTallies(module);
        using var image = new MemoryStream();
        module.Write(image);
        return image.ToArray();
    }

    private static void GrantAccessToTallies(ModuleDefinition module)
    {
        var grant = new CustomAttribute(module.ImportReference(typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0]));
        grant.ConstructorArguments.Add(new(module.TypeSystem.String, typeof(ThreadTally).Assembly.GetName().Name));
        module.Assembly.CustomAttributes.Add(grant);
    }
}
