using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto.Scans;

/// <summary>A page that is written with a round pen and then scanned. Places are in pixels at 200 dpi, whatever the resolution.</summary>
internal sealed class Sheet(int dpi = 200)
{
    public const int Wide = 900, High = 700;

    /// <summary>Strokes through points of a grid 4 wide, on which 0 is the top of a figure, 8 the line and 9 just under it.</summary>
    private static readonly Dictionary<char, string> Glyphs = new()
    {
        ['0'] = "10 30 42 46 38 18 06 02 10",
        ['1'] = "12 20 28",
        ['2'] = "01 10 30 41 43 08 48",
        ['3'] = "01 10 30 42 24 46 38 18 07",
        ['4'] = "38 30 06 46",
        ['5'] = "40 10 04 33 45 47 38 18 07",
        ['6'] = "30 10 03 07 18 38 47 45 34 04",
        ['7'] = "00 40 18",
        ['8'] = "14 02 10 30 42 34 14 06 18 38 46 34",
        ['9'] = "18 38 45 41 30 10 01 03 14 44",
        ['a'] = "13 33 44 48,45 15 06 07 18 47",
        ['b'] = "00 08 38 47 44 33 04",
        ['e'] = "05 45 44 33 13 04 07 18 48",
        ['h'] = "00 08,04 23 33 44 48",
        ['n'] = "03 08,04 23 33 44 48",
        ['o'] = "13 33 44 47 38 18 07 04 13",
        ['s'] = "43 13 04 15 36 47 38 08",
        ['u'] = "03 07 18 47,43 48",
        ['-'] = "05 25",
        [','] = "18 09",
    };

    private readonly double _scale = dpi / 200.0;
    private readonly float[] _print = new float[Wide * dpi / 200 * (High * dpi / 200)];
    private readonly float[] _dirt = new float[Wide * dpi / 200 * (High * dpi / 200)];

    private int Width => Wide * dpi / 200;

    private int Height => High * dpi / 200;

    /// <summary>Writes figures of this height, and returns where the text ends.</summary>
    public double Write(double x, double top, string text, double height = 19, double force = 1)
    {
        double unit = height / 8, pen = 0.055 * height;
        foreach (char letter in text)
        {
            if (letter == '.')
            {
                Dot(x + unit, top + height - (0.3 * pen), 1.35 * pen);
            }

            foreach (string stroke in Glyphs.TryGetValue(letter, out string? strokes) ? strokes.Split(',') : [])
            {
                (double X, double Y)[] points =
                    [.. stroke.Split(' ').Select(at => (x + (unit * (at[0] - '0')), top + (unit * (at[1] - '0'))))];
                foreach (((double X, double Y) from, (double X, double Y) to) in points.Zip(points.Skip(1)))
                {
                    Stroke(_print, from, to, pen, force);
                }
            }

            x += unit * (letter is '.' or ',' or ' ' or '-' ? 4 : 6);
        }

        return x;
    }

    public void Dot(double x, double y, double radius) => Stroke(_print, (x, y), (x, y), radius, 1);

    public Sheet Box(double left, double top, double right, double bottom)
    {
        Stroke(_print, (left, top), (right, top), 1, 1);
        Stroke(_print, (right, top), (right, bottom), 1, 1);
        Stroke(_print, (right, bottom), (left, bottom), 1, 1);
        Stroke(_print, (left, bottom), (left, top), 1, 1);
        return this;
    }

    /// <summary>Lines of made-up words.</summary>
    public Sheet Prose(int top, int lines, int leading = 36, double height = 19, double force = 1)
    {
        for (int line = 0; line < lines; line++)
        {
            IEnumerable<char> letters = Enumerable.Range(0, 46).Select(i => "abehnosueao  "[(int)(13 * Scenes.Uniform(i, top + line))]);
            Write(110, top + (line * leading), string.Concat(letters).TrimEnd() + ".", height, force);
        }

        return this;
    }

    /// <summary>Rows of a word and five cells, each written by <paramref name="cell"/> from a number of four figures.</summary>
    public Sheet Table(Func<int, string> cell)
    {
        for (int row = 0; row < 14; row++)
        {
            Write(90, 90 + (row * 37), "house");
            for (int column = 0; column < 5; column++)
            {
                Write(220 + (column * 125.3), 90 + (row * 37), cell(1000 + (int)(9000 * Scenes.Uniform(column, row, 5))));
            }
        }

        return this;
    }

    /// <summary>Specks of one to about twelve pixels at 200 dpi, where <paramref name="falls"/> lets them.</summary>
    public Sheet Dirty(int count = 500, Func<double, double, bool>? falls = null)
    {
        for (int i = 0; i < count; i++)
        {
            (double X, double Y) at = (Wide * Scenes.Uniform(i, count, 1), High * Scenes.Uniform(i, count, 2));
            if (falls?.Invoke(at.X, at.Y) != false)
            {
                Stroke(_dirt, at, (at.X + Scenes.Normal(i, 3) / 2, at.Y + Scenes.Normal(i, 4) / 2),
                    0.6 + Math.Pow(Scenes.Uniform(i, 5), 3), 1);
            }
        }

        return this;
    }

    public RasterImage Scan(bool isBilevel = true) => Pictures.Draw(Width, Height, (x, y, _) =>
    {
        double cover = Math.Max(_print[(y * Width) + x], _dirt[(y * Width) + x]), grain = Scenes.Uniform(x, y, 9) - 0.5;
        return isBilevel ? (cover * (1 + (0.3 * grain)) > 0.45 ? 0 : 255) : 236 - (210 * cover) + (5 * grain);
    });

    /// <summary>The pixels of print that were dark and no longer are.</summary>
    public int PrintLost(RasterImage scan, RasterImage repaired) => Lightened(scan, repaired).Count(i => _print[i] > 0.45);

    /// <summary>The share of the dark pixels of dirt that went.</summary>
    public double DirtGone(RasterImage scan, RasterImage repaired) =>
        (double)Lightened(scan, repaired).Count(i => _print[i] == 0)
        / scan.Values().Where((level, i) => level < 128 && _print[i] == 0).Count();

    private static IEnumerable<int> Lightened(RasterImage scan, RasterImage repaired)
    {
        (float[] before, float[] after) = (scan.Values(), repaired.Values());
        return Enumerable.Range(0, before.Length).Where(i => before[i] < 128 && after[i] > 180);
    }

    private void Stroke(float[] layer, (double X, double Y) from, (double X, double Y) to, double radius, double force)
    {
        (double startX, double startY, double dx, double dy) =
            (_scale * from.X, _scale * from.Y, _scale * (to.X - from.X), _scale * (to.Y - from.Y));
        double reach = (_scale * radius) + 1;
        for (int y = Math.Max(0, (int)(startY + Math.Min(0, dy) - reach)); y < Math.Min(Height, startY + Math.Max(0, dy) + reach); y++)
        {
            for (int x = Math.Max(0, (int)(startX + Math.Min(0, dx) - reach)); x < Math.Min(Width, startX + Math.Max(0, dx) + reach); x++)
            {
                double along = Math.Clamp((((x - startX) * dx) + ((y - startY) * dy)) / ((dx * dx) + (dy * dy) + 1e-9), 0, 1);
                double distance = double.Hypot(x - startX - (along * dx), y - startY - (along * dy));
                layer[(y * Width) + x] = Math.Max(layer[(y * Width) + x], (float)(force * Math.Clamp(reach - 0.5 - distance, 0, 1)));
            }
        }
    }
}
