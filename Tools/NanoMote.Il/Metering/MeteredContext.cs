using System.Reflection;
using System.Runtime.Loader;

namespace NanoMote.Il.Metering;

/// <summary>
/// Holds a folder's mote assemblies, rewritten, and fresh copies of the assemblies that depend on them.
/// All others are shared with the default context.
/// </summary>
internal sealed class MeteredContext : AssemblyLoadContext
{
    private static readonly AsyncLocal<bool> _running = new();

    private readonly Dictionary<string, string> _copiedPaths;
    private readonly Dictionary<string, byte[]> _rewritten;

    /// <param name="directory">The folder of assemblies.</param>
    /// <param name="also">The name of one more assembly to meter, such as the firmware's.</param>
    public MeteredContext(string directory, string? also = null)
        : base("Metered")
    {
        IReadOnlyList<AssemblyFile> files =
            [.. MoteAssemblies.Survey(directory).Select(file => file.Name == also ? file with { IsMote = true } : file)];
        _rewritten = files.Where(file => file.IsMote)
            .ToDictionary(mote => mote.Name, mote => AssemblyRewriter.Rewrite(mote.Path));
        if (_rewritten.Count == 0)
        {
            throw new InvalidOperationException($"There is no mote assembly to meter in '{directory}'.");
        }

        _copiedPaths = MotesAndDependants(files);
    }

    /// <summary>Whether the caller is inside <see cref="Run"/>, or in a task started there.</summary>
    public static bool IsRunning => _running.Value;

    /// <inheritdoc cref="Metered.Run"/>
    public TResult Run<TArg, TResult>(Func<TArg, TResult> staticMethod, TArg argument)
    {
        MethodInfo method = staticMethod.Method;
        if (!method.IsStatic || staticMethod.Target is not null || method.IsGenericMethod
            || method.DeclaringType is not { IsGenericType: false } owner)
        {
            throw new ArgumentException(
                $"'{method.Name}' cannot be metered. Pass a static method that is not generic, by name; a lambda will not do.",
                nameof(staticMethod));
        }

        Type[] parameters = [method.GetParameters()[0].ParameterType];
        if (new[] { typeof(TArg), typeof(TResult), parameters[0] }.SelectMany(Parts).FirstOrDefault(HasCopy) is { } stranded)
        {
            throw new ArgumentException(
                $"{stranded} cannot pass to or from metered code, which has its own copy of {stranded.Assembly.GetName().Name}. "
                + "Use a type from an assembly that does not depend on mote code.",
                nameof(staticMethod));
        }

        Type ownerCopy = HasCopy(owner) ? LoadFromAssemblyName(owner.Assembly.GetName()).GetType(owner.FullName!, true)! : owner;
        const BindingFlags AnyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        var copy = ownerCopy.GetMethod(method.Name, 0, AnyStatic, parameters)!.CreateDelegate<Func<TArg, TResult>>();

        bool wasRunning = _running.Value;
        _running.Value = true;
        try
        {
            return copy(argument);
        }
        finally
        {
            _running.Value = wasRunning;
        }
    }

    /// <summary>The file behind an assembly of any context. A rewritten one has no location of its own.</summary>
    public static string PathOf(Assembly assembly) =>
        GetLoadContext(assembly) is MeteredContext context ? context._copiedPaths[assembly.GetName().Name!] : assembly.Location;

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string name = assemblyName.Name!;
        lock (_rewritten)
        {
            // Threads can race to ask for one assembly, and an image may be loaded only once.
            if (Assemblies.FirstOrDefault(assembly => assembly.GetName().Name == name) is { } loaded)
            {
                return loaded;
            }

            if (_rewritten.TryGetValue(name, out byte[]? image))
            {
                using var stream = new MemoryStream(image);
                return LoadFromStream(stream);
            }

            return _copiedPaths.TryGetValue(name, out string? path) ? LoadFromAssemblyPath(path) : null;
        }
    }

    private static Dictionary<string, string> MotesAndDependants(IReadOnlyList<AssemblyFile> files)
    {
        Dictionary<string, string> paths = [];
        Stack<AssemblyFile> open = new(files.Where(file => file.IsMote));
        while (open.TryPop(out AssemblyFile? used))
        {
            if (paths.TryAdd(used.Name, used.Path))
            {
                files.Where(file => file.References.Contains(used.Name)).ToList().ForEach(open.Push);
            }
        }

        return paths;
    }

    private static IEnumerable<Type> Parts(Type type) =>
        type.GetElementType() is { } element ? Parts(element) : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    private bool HasCopy(Type type) =>
        GetLoadContext(type.Assembly) != this && _copiedPaths.ContainsKey(type.Assembly.GetName().Name!);
}
