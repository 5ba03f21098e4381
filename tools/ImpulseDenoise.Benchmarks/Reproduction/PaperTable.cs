using System.Globalization;

namespace ImpulseDenoise.Benchmarks.Reproduction;

/// <summary>A Markdown table whose cells pair our figure with a paper's.</summary>
/// <param name="title">The heading of the first column.</param>
/// <param name="columns">The densities, or other values, that head the rest.</param>
/// <param name="headingFormat">How to print those.</param>
internal sealed class PaperTable(string title, double[] columns, string headingFormat = "0%")
{
    private readonly List<string> _rows = [];

    /// <summary>Adds a row. With no quoted figures, its cells hold ours alone.</summary>
    public PaperTable Row(string label, Func<double, double> measure, double[] quoted, string format = "F2")
    {
        string Quoted(int column) => quoted.Length == 0 ? "" : $" / {Print(quoted[column], format)}";
        _rows.Add(Line(label, columns.Select((value, column) => Print(measure(value), format) + Quoted(column))));
        return this;
    }

    public override string ToString()
    {
        string heading = Line(title, columns.Select(column => Print(column, headingFormat)));
        string rule = "|---|" + string.Concat(columns.Select(_ => "--:|"));
        return string.Join('\n', [heading, rule, .. _rows]);
    }

    private static string Line(string first, IEnumerable<string> cells) => $"| {first} | {string.Join(" | ", cells)} |";

    private static string Print(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
