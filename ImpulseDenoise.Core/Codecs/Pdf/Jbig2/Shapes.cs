using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>A connected black shape, a key that spells it, and the bottom left corner of each place where the page has it.</summary>
internal sealed record Shape(string Key, Plane<byte> Bitmap, List<(int Left, int Bottom)> Places);

/// <summary>Takes a bilevel page apart into its letters and the rest. Only shapes that are equal in every pixel count as one.</summary>
internal sealed class Shapes
{
    public const byte Black = 0, White = 1;

    /// <summary>A pixel's place in a letter then fits one character, and a letter's pixels make a string to look it up by.</summary>
    public const int LongestSide = 256;

    private readonly Dictionary<string, Shape> letters = [];
    private readonly Plane<byte> unvisited;

    public Shapes(Plane<byte> page, CancellationToken cancel)
    {
        unvisited = (Plane<byte>)page.Clone();
        List<(int X, int Y)> pixels = [];
        for (int y = 0; y < page.Height; y++)
        {
            cancel.ThrowIfCancellationRequested();
            for (int x; (x = unvisited.Row(y).IndexOf(Black)) >= 0;)
            {
                Flood(x, y, pixels);
                Add(pixels);
            }
        }
    }

    public IReadOnlyCollection<Shape> Letters => letters.Values;

    /// <summary>The frames, rules and pictures that are too large for letters; null if there are none.</summary>
    public Plane<byte>? Rest { get; private set; }

    private static Plane<byte> Paper(int width, int height)
    {
        var paper = new Plane<byte>(width, height, SampleRange.OfBits(1));
        paper.Samples.AsSpan().Fill(White);
        return paper;
    }

    /// <summary>Equal shapes give their pixels in the same order, as each is entered at its first.</summary>
    [MethodImpl(Jit.Hot)]
    private void Flood(int column, int row, List<(int X, int Y)> pixels)
    {
        pixels.Clear();
        pixels.Add((column, row));
        unvisited.Row(row)[column] = White;
        for (int next = 0; next < pixels.Count; next++)
        {
            (column, row) = pixels[next];
            for (int y = Math.Max(0, row - 1); y <= Math.Min(unvisited.Height - 1, row + 1); y++)
            {
                Span<byte> samples = unvisited.Row(y);
                for (int x = Math.Max(0, column - 1); x <= Math.Min(samples.Length - 1, column + 1); x++)
                {
                    if (samples[x] == Black)
                    {
                        samples[x] = White;
                        pixels.Add((x, y));
                    }
                }
            }
        }
    }

    private void Add(List<(int X, int Y)> pixels)
    {
        int left = pixels.Min(pixel => pixel.X), top = pixels[0].Y;
        int width = pixels.Max(pixel => pixel.X) - left + 1, height = pixels.Max(pixel => pixel.Y) - top + 1;
        if (Math.Max(width, height) > LongestSide)
        {
            Plane<byte> rest = Rest ??= Paper(unvisited.Width, unvisited.Height);
            pixels.ForEach(pixel => rest.Row(pixel.Y)[pixel.X] = Black);
            return;
        }

        string key = new([.. pixels.Select(pixel => (char)(((pixel.Y - top) * LongestSide) + pixel.X - left))]);
        if (!letters.TryGetValue(key, out Shape? letter))
        {
            Plane<byte> bitmap = Paper(width, height);
            pixels.ForEach(pixel => bitmap.Row(pixel.Y - top)[pixel.X - left] = Black);
            letters[key] = letter = new(key, bitmap, []);
        }

        letter.Places.Add((left, top + height - 1));
    }
}
