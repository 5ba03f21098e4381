namespace ImpulseDenoise.Reporting;

/// <summary>The part of a report that compares methods.</summary>
internal static class ComparisonSection
{
    public static void Write(HtmlPage page, IReadOnlyList<ComparisonRow> rows, int pictures, CancellationToken cancellation)
    {
        string methods = PlainText.Count(rows.Select(row => row.Label).Distinct().Count(), "method");
        string images = PlainText.Count(rows.Select(row => (row.Name, row.Path)).Distinct().Count(), "image");
        IEnumerable<string> densities = rows.OrderBy(row => row.Density).Select(row => PlainText.Of(row.Density, "0.###%")).Distinct();
        page.Element("p", $"{methods} on {images}, with noise of density {string.Join(", ", densities)}. "
            + "Charts and rankings show means. Missed and false alarms are shares of the number of noisy samples."
            + (rows.Any(row => double.IsInfinity(row.Psnr)) ? " A perfect repair has infinite PSNR, which charts leave out." : ""));
        int index = 0;
        foreach (IGrouping<string, ComparisonRow> model in rows.GroupBy(row => row.Model, StringComparer.OrdinalIgnoreCase))
        {
            WriteModel(page.Element("h2", $"{model.Key} noise"), $"model{++index}", model);
        }

        ComparisonCrops.Write(page, rows, pictures, cancellation);
        WithScores(new HtmlTable<ComparisonRow[]>()
            .Text("Image", row => row[0].Name)
            .Text("Noise", row => row[0].Model)
            .Number("Density", row => row[0].Density, "0.###%"))
            .Write(page.Element("h2", "All results"), "results", rows.Select(row => new[] { row }));
    }

    private static void WriteModel(HtmlPage page, string id, IEnumerable<ComparisonRow> rows)
    {
        ComparisonRow[][] methods =
            [.. rows.GroupBy(row => row.Label, (_, same) => same.ToArray()).OrderByDescending(method => Mean(method, row => row.Psnr))];

        string Draw(Chart chart, Func<ComparisonRow[], IEnumerable<(double, double)>> points) =>
            chart.ToSvg([.. methods.Select(method => (method[0].Label, points(method)))]);

        string AgainstDensity(string name, string title, Func<ComparisonRow, double> score) => Draw(
            new($"{id}-{name}", "Density (%)", title),
            method => method.GroupBy(row => row.Density, (density, level) => (100 * density, Mean(level, score))));

        page.Markup("<div class=\"row\">")
            .Markup(AgainstDensity("psnr", "PSNR (dB)", row => row.Psnr))
            .Markup(AgainstDensity("ssim", "SSIM", row => row.Ssim))
            .Markup(Draw(
                new($"{id}-time", "Time per image (ms)", "PSNR (dB)") { LogarithmicX = true },
                method => [(Mean(method, row => row.Milliseconds), Mean(method, row => row.Psnr))]));
        WithScores(new()).Write(page, $"{id}-ranking", methods);
        page.Markup("</div>\n");
    }

    private static HtmlTable<ComparisonRow[]> WithScores(HtmlTable<ComparisonRow[]> table) => table
        .Text("Method", rows => rows[0].Label)
        .Number("PSNR (dB)", rows => Mean(rows, row => row.Psnr), "F2")
        .Number("SSIM", rows => Mean(rows, row => row.Ssim), "F4")
        .Number("Missed", rows => Mean(rows, row => row.Mdr), "0.00%")
        .Number("False alarms", rows => Mean(rows, row => row.Fdr), "0.00%")
        .Number("Time (ms)", rows => Mean(rows, row => row.Milliseconds), "N1");

    private static double Mean(IEnumerable<ComparisonRow> rows, Func<ComparisonRow, double> score) =>
        rows.Select(score).Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.NaN).Average();
}
