using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace NanoMote.Provisioning;

[SupportedOSPlatform("windows")]
internal static class WindowsAccess
{
    /// <summary>Gives a folder, and what is made in it, to the present user alone.</summary>
    public static void KeepToOwner(string folder)
    {
        using WindowsIdentity user = WindowsIdentity.GetCurrent();
        DirectorySecurity security = new();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(
            user.User!, FileSystemRights.FullControl, InheritanceFlags.ContainerInherit | InheritanceFlags.ObjectInherit,
            PropagationFlags.None, AccessControlType.Allow));
        new DirectoryInfo(folder).SetAccessControl(security);
    }
}
