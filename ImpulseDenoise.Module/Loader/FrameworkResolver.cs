#if NETFRAMEWORK
using System.Reflection;

namespace ImpulseDenoise;

/// <summary>
/// Stands in for the binding redirects that a module cannot add to powershell.exe: our libraries ask for several versions of
/// System.Memory and its kin, and get the one shipped. .NET Framework keeps differing versions side by side, so no other module is
/// affected.
/// </summary>
internal static class FrameworkResolver
{
    private static readonly string Folder = Path.GetDirectoryName(typeof(FrameworkResolver).Assembly.Location);

    /// <summary>Call once, before any type that needs a library is touched.</summary>
    public static void Register() => AppDomain.CurrentDomain.AssemblyResolve += Resolve;

    private static Assembly? Resolve(object sender, ResolveEventArgs request)
    {
        var wanted = new AssemblyName(request.Name);
        string path = Path.Combine(Folder, wanted.Name + ".dll");

        // The runtime often cannot say who asks; then only what we ship, at a version that ours can stand in for, is offered.
        bool foreign = request.RequestingAssembly is { IsDynamic: false } asker
            && !asker.Location.StartsWith(Folder, StringComparison.OrdinalIgnoreCase);
        bool fits = !foreign && File.Exists(path) && !(AssemblyName.GetAssemblyName(path).Version < wanted.Version);
        return fits ? Assembly.LoadFrom(path) : null;
    }
}
#endif
