using Mono.Cecil;

namespace NanoMote.Il.Dialect;

/// <summary>The assemblies under check. References among them resolve; those to the core library resolve to null.</summary>
internal sealed class AssemblySet : IAssemblyResolver
{
    public AssemblySet(IEnumerable<Stream> images)
    {
        var parameters = new ReaderParameters { AssemblyResolver = this };
        Modules = [.. images.Select(image => ModuleDefinition.ReadModule(image, parameters))];
        foreach (ModuleDefinition module in Modules)
        {
            string name = module.Assembly.Name.Name;
            if (!MoteAssemblies.IsMote(module))
            {
                throw new ArgumentException($"{name} was not compiled against nanoFramework's core library.", nameof(images));
            }

            if (module.AssemblyReferences.FirstOrDefault(used => used.Name != "mscorlib" && Resolve(used) is null) is { } missing)
            {
                throw new ArgumentException($"{name} uses {missing.Name}, which must be checked with it.", nameof(images));
            }
        }
    }

    public IReadOnlyList<ModuleDefinition> Modules { get; }

    public AssemblyDefinition? Resolve(AssemblyNameReference name) =>
        Modules.Select(module => module.Assembly).FirstOrDefault(assembly => assembly.Name.Name == name.Name);

    public AssemblyDefinition? Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public void Dispose()
    {
        foreach (ModuleDefinition module in Modules)
        {
            module.Dispose();
        }
    }
}
