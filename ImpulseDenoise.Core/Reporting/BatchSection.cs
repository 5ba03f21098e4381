namespace ImpulseDenoise.Reporting;

/// <summary>The totals and tables of a batch or a survey.</summary>
internal static class BatchSection
{
    private const string Percent = "0.000%", Whole = "N0";

    public static void WriteSummary(HtmlPage page, IReadOnlyList<RepairRow> rows, int failed)
    {
        void Tile(string label, double value, string format = Whole, string style = "tile") =>
            page.Markup($"<div class=\"{style}\">").Element("dt", label).Element("dd", PlainText.Of(value, format)).Markup("</div>");

        page.Markup("<dl class=\"row\" id=\"summary\">");
        Tile("Files", rows.Count + failed);
        foreach (IGrouping<string, RepairRow> outcome in LargestFirst(rows, row => row.Outcome))
        {
            Tile(outcome.Key, outcome.Count(), style: outcome.First().IsInDoubt ? "tile doubt" : "tile");
        }

        Tile("Failed", failed, style: failed > 0 ? "tile bad" : "tile");
        if (rows.Any(row => !row.IsSurvey))
        {
            Tile("Pixels changed", Sum(rows, row => row.PixelsChanged));
            Tile("Seconds of work", Sum(rows, row => row.Milliseconds) / 1000, "N1");
        }

        page.Markup("</dl>\n");
        if (rows.Count(row => row.IsRecovered) is > 0 and int recovered)
        {
            page.Element("p", $"An earlier run did {PlainText.Count(recovered, "file")}. For this page, Auto examined each again.");
        }
    }

    public static void WriteFailures(HtmlPage page, IReadOnlyList<FailedFile> failures)
    {
        if (failures.Count > 0)
        {
            new HtmlTable<FailedFile>()
                .Text("File", failure => failure.Path)
                .Text("Error", failure => failure.Kind)
                .Text("Cause", failure => failure.Message)
                .Write(page.Element("h2", "Failures"), "failures", failures);
        }
    }

    public static void WriteFiles(HtmlPage page, IReadOnlyList<RepairRow> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        new HtmlTable<IGrouping<string, RepairRow>>()
            .Text("Noise", noise => noise.Key.Length > 0 ? noise.Key : "Not examined")
            .Number("Files", noise => noise.Count(), Whole)
            .Number("Highest density", noise => noise.Max(row => row.Density), Percent)
            .Write(page.Element("h2", "Noise found"), "models", LargestFirst(rows, row => row.Noise));

        var table = new HtmlTable<RepairRow>();
        if (rows.Any(row => row.Computer is not null))
        {
            table.Text("Computer", row => row.Computer ?? "");
        }

        table.Text("File", row => row.Name)
            .Text("Status", row => row.Outcome)
            .Text("Noise", row => row.Noise)
            .Number("Confidence", row => row.Confidence, "0.00")
            .Number("Density", row => row.Density, Percent);
        if (rows.Any(row => !row.IsSurvey))
        {
            table.Number("Pixels changed", row => row.PixelsChanged, Whole)
                .Number("Time (ms)", row => row.Milliseconds, Whole)
                .Text("Destination", row => row.Destination);
        }

        table.Write(page.Element("h2", "All files"), "files", rows.OrderByDescending(row => (row.PixelsChanged, row.Density)));
    }

    private static IEnumerable<IGrouping<string, RepairRow>> LargestFirst(IEnumerable<RepairRow> rows, Func<RepairRow, string> key) =>
        rows.GroupBy(key, StringComparer.OrdinalIgnoreCase).OrderByDescending(group => group.Count());

    private static double Sum(IEnumerable<RepairRow> rows, Func<RepairRow, double> figure) =>
        rows.Select(figure).Where(value => !double.IsNaN(value)).Sum();
}
