namespace ImpulseDenoise.Benchmarks.Quality;

/// <summary>A Markdown table with a label and then figures in each row.</summary>
internal sealed class Table(params string[] headings)
{
    private readonly List<string> _rows = [];

    public Table Add(string label, params IEnumerable<string> cells)
    {
        _rows.Add(Line([label, .. cells]));
        return this;
    }

    public override string ToString() =>
        Line(headings) + Line(headings.Select((_, column) => column == 0 ? "---" : "---:")) + string.Concat(_rows);

    /// <summary>Replaces what stands between the page's two comments for this table.</summary>
    public void WriteInto(string page, string name)
    {
        string text = File.ReadAllText(page), opening = $"<!-- {name} -->\n";
        int start = text.IndexOf(opening, StringComparison.Ordinal), end = text.IndexOf($"<!-- /{name} -->", StringComparison.Ordinal);
        if (start < 0 || end < start)
        {
            throw new ArgumentException($"{page} has no place marked for the table '{name}'.");
        }

        File.WriteAllText(page, $"{text[..start]}{opening}\n{this}\n{text[end..]}");
    }

    private static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
}
