using System.Management.Automation;
using System.Reflection;
#if NET
using System.Runtime.InteropServices;
#endif
#if NET
using System.Runtime.Loader;
#endif

namespace ImpulseDenoise;

/// <summary>Gives the module's script the assemblies to import. It is not exported.</summary>
[Cmdlet(VerbsCommon.Get, "ImpulseDenoiseAssembly")]
public sealed class GetImpulseDenoiseAssemblyCommand : PSCmdlet
{
    // Core has no cmdlets; importing it lets scripts name its types.
    private static readonly string[] Names = ["ImpulseDenoise.Module", "ImpulseDenoise.Core"];

    // Assemblies cannot be unloaded, so every import in this process, from any runspace, shares one set.
    private static readonly Lazy<Assembly[]> Loaded =
        new(() => Load(Path.GetDirectoryName(typeof(GetImpulseDenoiseAssemblyCommand).Assembly.Location)!));

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        // Left behind, the imported assemblies would count as loaded, and the next import would export nothing.
        SessionState.Module.OnRemove =
            SessionState.Module.NewBoundScriptBlock(ScriptBlock.Create("Remove-Module -ModuleInfo $imported -Force"));
        WriteObject(Loaded.Value, enumerateCollection: true);
    }

#if NET
    private static Assembly[] Load(string folder)
    {
        var context = new PrivateContext(folder);
        return Array.ConvertAll(Names, name => context.LoadFromAssemblyName(new(name)));
    }

    /// <summary>Keeps our libraries apart from other modules' copies, and prefers native code made for this runtime and platform.</summary>
    private sealed class PrivateContext(string folder) : AssemblyLoadContext("ImpulseDenoise")
    {
        private readonly string[] _folders =
            [Path.GetFullPath($"../net{Environment.Version.Major}.0-{RuntimeInformation.RuntimeIdentifier}", folder), folder];

        protected override Assembly? Load(AssemblyName name) =>
            _folders.Select(candidate => Path.Combine(candidate, name.Name + ".dll")).FirstOrDefault(File.Exists) is string path
                ? LoadFromAssemblyPath(path)
                : null;
    }
#else
    private static Assembly[] Load(string folder)
    {
        FrameworkResolver.Register();
        return Array.ConvertAll(Names, name => Assembly.LoadFrom(Path.Combine(folder, name + ".dll")));
    }
#endif
}
