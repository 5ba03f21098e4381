using System.Reflection;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Methods;

// Arguments: the folder of the net472 build, a folder of images, an output folder, and the methods to run on each image.
Assembly module = Assembly.LoadFrom(Path.Combine(args[0], "ImpulseDenoise.Module.dll"));
Assembly loader = Assembly.LoadFrom(Path.Combine(args[0], "ImpulseDenoise.Loader.dll"));
loader.GetType("ImpulseDenoise.FrameworkResolver").GetMethod("Register").Invoke(null, []);

// The module's resolver serves only the module, so this program finds the engine for itself.
Assembly core = Assembly.LoadFrom(Path.Combine(args[0], "ImpulseDenoise.Core.dll"));
AppDomain.CurrentDomain.AssemblyResolve += (_, request) => request.Name == core.FullName ? core : null;

Console.WriteLine(module.GetTypes().Count(type => type.IsDefined(typeof(System.Management.Automation.CmdletAttribute))));
Repair(args[1], args[2], args.Skip(3));

// Kept apart, so that the engine is first needed after the resolver is in place.
[MethodImpl(MethodImplOptions.NoInlining)]
static void Repair(string input, string output, IEnumerable<string> methods)
{
    foreach (string method in methods)
    {
        foreach (string file in Directory.GetFiles(input))
        {
            ImageFile.Save(new Denoiser(method).Repair(ImageFile.Load(file)), Path.Combine(output, method, Path.GetFileName(file)));
        }
    }
}
