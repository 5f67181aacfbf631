using System.Collections.Concurrent;

namespace NanoMote.Il.Metering;

/// <summary>Numbers the names of methods, so that rewritten code finds its tally by index.</summary>
internal static class MethodNames
{
    private static readonly ConcurrentDictionary<string, int> _metered = new();
    private static readonly Dictionary<string, int> _ids = [];
    private static readonly List<string> _names = [];
    private static readonly Lock _gate = new();

    /// <summary>The number of a method that is being rewritten.</summary>
    public static int Register(string name) => _metered[name] = Reserve(name);

    /// <summary>Finds a registered method.</summary>
    public static bool TryFind(string name, out int id) => _metered.TryGetValue(name, out id);

    /// <summary>The number that a name has, or will have if it is registered later.</summary>
    public static int Reserve(string name)
    {
        lock (_gate)
        {
            if (_ids.TryAdd(name, _names.Count))
            {
                _names.Add(name);
            }

            return _ids[name];
        }
    }

    public static string NameOf(int id)
    {
        lock (_gate)
        {
            return _names[id];
        }
    }
}
