using ImpulseDenoise.Auto;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Benchmarks.Quality;

/// <summary>How often the diagnosis, which Fast and Auto share, is right.</summary>
internal sealed class RecognitionTables(TestImages data)
{
    public Table Clean()
    {
        var table = new Table("Set", "Files", "Untouched", "Most pixels changed in a file");
        foreach (string name in new[] { "set12", "bsd68", "cbsd24", "kodak", "classic", "documents" })
        {
            double[] changed = [.. data.Set(name).Select(image => Peers.ShareChanged(image, new Denoiser().Repair(image)))];
            table.Add(name, $"{changed.Length}", $"{changed.Count(share => share == 0)}", $"{100 * changed.Max():0.####}%");
        }

        return table;
    }

    public Table Diagnosis()
    {
        RasterImage[] images = [.. data.Set("set12"), .. data.Set("bsd68"), .. data.Set("cbsd24")];
        double[] all = [0.01, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9];
        var table = new Table("Noise", "Cases", "Model right", "Density within 1 point", "Within 3 points", "Worst error, points");
        Add("Salt-and-pepper, 1% to 90%", all, (density, seed) => new(density) { Seed = seed });
        Add("Salt only, 1% to 50%", [0.01, 0.1, 0.5], (density, seed) => new(density) { Seed = seed, SaltRatio = 1 });
        Add("Pepper only, 1% to 50%", [0.01, 0.1, 0.5], (density, seed) => new(density) { Seed = seed, SaltRatio = 0 });
        Add("Ranged, 1% to 90%", all, (density, seed) => new(density) { Seed = seed, Model = NoiseModel.Ranged });
        Add("Random-valued, 1% to 60%", [0.01, 0.05, 0.1, 0.2, 0.4, 0.6], (density, seed) =>
            new(density) { Seed = seed, Model = NoiseModel.RandomValued });
        return table;

        void Add(string label, double[] densities, Func<double, int, NoiseRecipe> recipeOf)
        {
            (bool IsRight, double Error)[] cases =
            [
                .. from density in densities
                   from index in Enumerable.Range(0, images.Length)
                   let recipe = recipeOf(density, index + 1)
                   let found = new FastDetector().Diagnose(recipe.AddTo(images[index]).Frames[0], new ParallelOptions())
                   select (found.Model == recipe.Model, 100 * Math.Abs(found.Density - density)),
            ];
            string Share(Func<(bool IsRight, double Error), bool> test) => $"{100.0 * cases.Count(test) / cases.Length:F1}%";
            string worst = $"{cases.Max(one => one.Error):F1}", right = Share(one => one.IsRight);
            table.Add(label, $"{cases.Length}", right, Share(one => one.Error <= 1), Share(one => one.Error <= 3), worst);
        }
    }
}
