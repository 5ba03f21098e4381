using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ImpulseDenoise.Reporting;

/// <summary>A plot with one series for each method, as SVG for a page.</summary>
/// <param name="id">Unique in the page.</param>
/// <param name="xTitle">What runs across.</param>
/// <param name="yTitle">What runs up.</param>
internal sealed class Chart(string id, string xTitle, string yTitle)
{
    private const int Width = 580, Height = 420, LegendRow = 17, LegendMargin = 80;

    // Anything larger is infinity, or a damaged row, and no axis can be drawn for it.
    private const double LargestValue = 1e12;

    // Okabe and Ito's colours, which stay apart for colour-blind readers. With five markers they make 35 distinct series.
    private static readonly string[] Colors = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9"];
    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond, MarkerType.Cross];
    private static readonly LineStyle[] Lines = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    public bool LogarithmicX { get; init; }

    /// <summary>A series keeps its look from chart to chart if it keeps its place. With no finite point there is no chart.</summary>
    public string ToSvg(IReadOnlyList<(string Label, IEnumerable<(double X, double Y)> Points)> series)
    {
        var model = new PlotModel { Culture = CultureInfo.InvariantCulture, DefaultFont = "Arial", PlotAreaBorderColor = OxyColors.Gray };
        for (int i = 0; i < series.Count; i++)
        {
            OxyColor color = OxyColor.Parse(Colors[i % Colors.Length]);
            var line = new LineSeries
            {
                Title = PlainText.Of(series[i].Label),
                Color = color,
                MarkerFill = color,
                MarkerStroke = color,
                MarkerType = Markers[i % Markers.Length],
                MarkerSize = LogarithmicX ? 5 : 3.5,
                StrokeThickness = 1.5,
                LineStyle = LogarithmicX ? LineStyle.None : Lines[i / Colors.Length % Lines.Length],
            };
            line.Points.AddRange(series[i].Points
                .Where(point => Math.Abs(point.X + point.Y) < LargestValue && (!LogarithmicX || point.X > 0))
                .OrderBy(point => point.X)
                .Select(point => new DataPoint(point.X, point.Y)));
            model.Series.Add(line);
        }

        double[] xs = [.. model.Series.Cast<LineSeries>().SelectMany(line => line.Points).Select(point => point.X)];
        if (xs.Length == 0)
        {
            return "";
        }

        model.Axes.Add(Styled(LogarithmicX ? Decades(xs) : new LinearAxis(), AxisPosition.Bottom, xTitle));
        model.Axes.Add(Styled(new LinearAxis(), AxisPosition.Left, yTitle));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendLineSpacing = 3,
            LegendSymbolLength = 26,
        });
        int height = Math.Max(Height, (LegendRow * series.Count) + LegendMargin);
        string svg = SvgExporter.ExportToString(model, Width, height, isDocument: false, new RoomyText());

        // The exporter numbers its clipping paths from 1 in every plot, but a page's ids are shared.
        svg = svg.Substring(svg.IndexOf("<svg", StringComparison.Ordinal))
            .Replace("id=\"clipPath", $"id=\"{id}-")
            .Replace("url(#clipPath", $"url(#{id}-");
        return $"<figure class=\"chart\" role=\"img\" aria-label=\"{HtmlPage.Escape($"{yTitle} against {xTitle}")}\">{svg}</figure>\n";
    }

    /// <summary>Whole decades, so that there are always ticks to read.</summary>
    private static LogarithmicAxis Decades(double[] values) => new()
    {
        Minimum = Math.Pow(10, Math.Floor(Math.Log10(values.Min()))) / 1.2,
        Maximum = Math.Pow(10, Math.Ceiling(Math.Log10(values.Max()))) * 1.2,
    };

    private static Axis Styled(Axis axis, AxisPosition position, string title)
    {
        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, title, 12);
        (axis.MinimumPadding, axis.MaximumPadding) = (0.04, 0.04);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(228, 228, 228));
        return axis;
    }

    /// <summary>A browser sets text a third wider than the exporter measures it, which would cut the end off the longest label.</summary>
    private sealed class RoomyText() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new(1.4 * size.Width, size.Height);
        }
    }
}
