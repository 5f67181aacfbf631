namespace System.Runtime.CompilerServices;

/// <summary>Lets an assembly use another's internal types. The runtime knows it by name but does not ship it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
