using ImpulseDenoise.Comparison;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;

namespace ImpulseDenoise.Reporting;

/// <summary>The same detail from every method, side by side. Rows hold no pixels, so their first trial is run again.</summary>
internal static class ComparisonCrops
{
    private const int Side = 96, MostDensities = 3;

    public static void Write(HtmlPage page, IReadOnlyList<ComparisonRow> rows, int images, CancellationToken cancellation)
    {
        if (images == 0)
        {
            return;
        }

        page.Element("h2", "Side by side")
            .Element("p", "The most detailed part of each image, from the first trial. PSNR is over the whole image.")
            .OpenGallery(zoom: 2);
        foreach (ComparisonRow[] image in rows.GroupBy(row => (row.Name, row.Path, row.Source), (_, same) => same.ToArray()).Take(images))
        {
            ComparisonRow first = image[0];
            page.Element("h3", first.Name);
            if ((first.Source ?? PictureFile.TryLoad(page, "clean image", first.Path, first.Computer, cancellation)) is { } clean)
            {
                WriteImage(page, clean, image, cancellation);
            }
        }

        page.Markup("</section>\n");
    }

    private static void WriteImage(HtmlPage page, RasterImage clean, ComparisonRow[] rows, CancellationToken cancellation)
    {
        Area area = Hotspot.Ranked(clean.Frames[0], Side, Side, candidate => Detail(clean.Frames[0].Color[0], candidate)).First();
        foreach (IGrouping<string, ComparisonRow> model in rows.GroupBy(row => row.Model, StringComparer.OrdinalIgnoreCase))
        {
            ComparisonRow[][] runs =
                [.. model.GroupBy(row => (row.Density, row.Seed), (_, run) => run.ToArray()).OrderBy(run => run[0].Density)];
            foreach (int i in Enumerable.Range(0, MostDensities).Select(step => step * (runs.Length - 1) / (MostDensities - 1)).Distinct())
            {
                WriteRun(page, clean, area, runs[i], cancellation);
            }
        }
    }

    private static void WriteRun(HtmlPage page, RasterImage clean, Area area, ComparisonRow[] run, CancellationToken cancellation)
    {
        SampleRange shown = Preview.VisibleRange(clean.Frames[0]);
        void Show(string label, RasterImage image)
        {
            string score = image == clean ? "" : $", {PlainText.Of(new ImageComparison(image, clean, cancellation).Psnr(), "F2")} dB";
            page.Markup("<figure class=\"crop\">")
                .Picture(Preview.Of(image.Frames[0], area, shown), label, clean.Path, cancellation)
                .Element("figcaption", label + score)
                .Markup("</figure>");
        }

        (string modelName, double density, double seed) = (run[0].Model, run[0].Density, run[0].Seed);
        page.Element("h4", $"{modelName}, {PlainText.Of(density, "0.###%")}").Markup("<div class=\"row\">");
        try
        {
            if (!Enum.TryParse(modelName, ignoreCase: true, out NoiseModel model) || seed is not (>= int.MinValue and <= int.MaxValue))
            {
                throw new ArgumentException("The rows do not give the Model and Seed of their noise.");
            }

            RasterImage noisy = new NoiseRecipe(density) { Model = model, Seed = (int)seed }.AddTo(clean, cancellation);
            Show("Original", clean);
            Show("Noisy", noisy);
            foreach (ComparisonRow row in run.OrderByDescending(row => row.Psnr).GroupBy(row => row.Label, (_, same) => same.First()))
            {
                Show(row.Label, new Contender(row.Method, row.Parameters).Denoiser.Repair(noisy, cancellation));
            }
        }
        catch (ArgumentException error)
        {
            page.Note($"Some pictures could not be made again. {error.Message}");
        }

        page.Markup("</div>\n");
    }

    /// <summary>The sum of diagonal differences, over every other sample.</summary>
    private static double Detail(Plane plane, Area area)
    {
        double sum = 0;
        for (int y = area.Y + 1; y < area.Bottom; y += 2)
        {
            for (int x = area.X + 1; x < area.Right; x += 2)
            {
                sum += Math.Abs(plane[x, y] - plane[x - 1, y - 1]);
            }
        }

        return sum;
    }
}
