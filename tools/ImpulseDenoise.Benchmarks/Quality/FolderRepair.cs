using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using static System.FormattableString;

namespace ImpulseDenoise.Benchmarks.Quality;

/// <summary>
/// Repairs a tree of pictures for the measurements of tools/quality. Each repaired picture is saved without loss as NAME.tif,
/// and each file gets a line of fields between tabs: path, model, suspected model, confidence, density and reason.
/// </summary>
internal static class FolderRepair
{
    public static int Run(string[] arguments)
    {
        if (arguments is not [string method, string source, string destination, .. string[] settings])
        {
            throw new ArgumentException("Usage: repair <method> <folder> <destination> [<parameter>=<value> ...]");
        }

        Dictionary<string, object?> parameters =
            settings.Select(setting => setting.Split('=')).ToDictionary(pair => pair[0], object? (pair) => pair[^1]);
        var denoiser = new Denoiser(method, parameters);
        foreach (string path in Directory.GetFiles(source, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            string name = Path.GetRelativePath(source, path);
            try
            {
                Diagnosis found = Repair(denoiser, ImageFile.Load(path), Path.Combine(destination, $"{name}.tif"));
                Console.WriteLine(
                    Invariant($"{name}\t{found.Model}\t{found.Suspected}\t{found.Confidence}\t{found.Density:G3}\t{found.Reason}"));
            }
            catch (ImageFileException failure)
            {
                Console.Error.WriteLine(failure.Message);
            }
        }

        return 0;
    }

    private static Diagnosis Repair(Denoiser denoiser, RasterImage image, string target)
    {
        NoiseMap map = denoiser.Find(image);
        RasterImage repaired = denoiser.Restore(map);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Delete(target);
        if (repaired != image)
        {
            ImageFile.Save(new RasterImage([.. repaired.Frames.Select(page => page with { Traits = null })]), target);
        }

        return map.Diagnosis ?? new(NoiseModel.None, 0, "The method gives no diagnosis.");
    }
}
