using System.Text;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Reporting;

/// <summary>The part of a report where a person keeps or rejects each repair. The page's script shows one file at a time.</summary>
internal static class ReviewSection
{
    // Picturing a file that a survey is sure of means repairing it, which for all of them would be the whole run.
    private const int NoisyPictured = 20;

    /// <summary>The files to decide on, the least sure first.</summary>
    public static RepairRow[] Entries(IEnumerable<RepairRow> rows) =>
    [
        .. rows.Where(row => row.IsRepaired || row.IsInDoubt || row.IsNoisy)
            .OrderByDescending(row => row.IsInDoubt)
            .ThenBy(row => double.IsNaN(row.Confidence) ? 1 : row.Confidence)
            .ThenByDescending(row => row.PixelsChanged),
    ];

    public static HashSet<int> Pictured(RepairRow[] entries, int? most)
    {
        IEnumerable<int> all = Enumerable.Range(0, entries.Length);
        return most is int count ? [.. all.Take(count)] : [.. all.Except(all.Where(i => entries[i].IsNoisy).Skip(NoisyPictured))];
    }

    public static void Write(HtmlPage page, RepairRow[] entries, NextSteps steps, HashSet<int> pictured, ReportOptions options)
    {
        if (entries.Length == 0)
        {
            return;
        }

        // The browser remembers decisions under this key, which another run's page does not share.
        string[] lines = [.. entries.Select(row => ReviewCsv.RestOfLine(row, steps.GroupOf(row)))
            .Select(line => Convert.ToBase64String(Encoding.UTF8.GetBytes(line)))];
        string key = Checksum.Of(Encoding.UTF8.GetBytes(string.Join("\n", lines)));
        page.Markup($"<div id=\"review\" data-key=\"{key}\" data-header=\"{ReviewCsv.Header}\">")
            .Markup(HtmlPage.Asset("review.html"));
        WriteSteps(page, steps);
        page.Markup("<div id=\"entries\">\n");
        for (int i = 0; i < entries.Length; i++)
        {
            options.Progress(entries[i].Name, (double)i / entries.Length);
            page.Markup($"<article hidden data-outcome=\"{HtmlPage.Escape(entries[i].Outcome)}\" data-line=\"{lines[i]}\">");
            WriteEntry(page, entries[i], pictured.Contains(i), options.Cancellation);
            page.Markup("</article>\n");
        }

        page.Markup("</div></div>\n");
    }

    private static void WriteSteps(HtmlPage page, NextSteps steps)
    {
        void Step(string purpose, IEnumerable<string> commands)
        {
            foreach ((string command, int index) in commands.Select((command, index) => (command, index)))
            {
                (index == 0 ? page.Element("p", purpose) : page).Element("pre", command);
            }
        }

        page.Markup("<details id=\"steps\"><summary>How to act on the review</summary><div>")
            .Element("p", "This page changes no file. Save the review, and open PowerShell in the folder that it was saved to.");
        Step("To undo the repairs that you rejected:", steps.Undoing);
        Step("To make the proposed repairs that you kept:", steps.Repairing);
        page.Element("p", "Undecided files stay as they are.").Markup("</div></details>\n");
    }

    private static void WriteEntry(HtmlPage page, RepairRow row, bool pictured, CancellationToken cancellation)
    {
        page.Element("h3", row.Computer is null ? row.Name : $"{row.Computer}: {row.Name}")
            .Markup("<div class=\"about\">")
            .Element("p", string.Join(" · ", Facts(row)), "facts")
            .Markup("<p class=\"links\">");
        string original = row.IsRepaired && row.IsInPlace ? row.Backup : row.Path;
        foreach ((string label, string path) in new[] { ("original", original), ("repair", row.IsRepaired ? row.Destination : "") })
        {
            if (PictureFile.IsHere(path, row.Computer))
            {
                page.Link($"Open the {label}", path);
            }
        }

        page.Markup("</p></div>").Element("p", row.Reason, "reason");
        if (pictured)
        {
            new BeforeAndAfter(page, row, cancellation).Write();
        }
        else
        {
            page.Note("This file has no pictures here. Export-DenoiseReport -Top sets how many files do.");
        }
    }

    private static IEnumerable<string> Facts(RepairRow row) => new[]
    {
        row.IsRecovered ? $"{row.Outcome} (skipped by this run)" : row.Outcome,
        row.Noise,
        double.IsNaN(row.Confidence) ? "" : $"confidence {PlainText.Of(row.Confidence, "0.00")}",
        row.Density > 0 ? $"density {PlainText.Of(row.Density, "0.###%")}" : "",
        row.PixelsChanged > 0 ? $"{PlainText.Count((long)row.PixelsChanged, "pixel")} changed" : "",
    }.Where(fact => fact.Length > 0);
}
