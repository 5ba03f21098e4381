using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>Puts an 8-bit frame back on its palette. Unchanged pixels keep their index, and new colours take spare entries.</summary>
internal sealed class PaletteFitter
{
    private const int MostColors = Palette.MostColors;

    private readonly Frame frame;
    private readonly Palette? source;
    private readonly List<uint> colors;
    private readonly Plane<byte> indices;
    private readonly bool[] used = new bool[MostColors];

    /// <summary>The appearance of each source entry; -1 where there is none.</summary>
    private readonly long[] looks = [.. Enumerable.Repeat(-1L, MostColors)];
    private readonly Dictionary<uint, byte> entries = [];
    private readonly Dictionary<uint, int> missing = [];

    private PaletteFitter(Frame frame, Palette? source)
    {
        this.frame = frame;
        this.source = source;
        colors = [.. source?.Colors.Take(1 << source.Bits) ?? []];
        indices = Palette.NewIndices(frame.Width, frame.Height);
        for (int index = colors.Count - 1; index >= 0; index--)
        {
            looks[index] = Rgba.Appearance(colors[index]);
            entries[(uint)looks[index]] = (byte)index;
        }
    }

    /// <summary>The page on its palette, for formats that can also do without one. Null if it has none, or has outgrown it.</summary>
    public static Palette? Keep(Page page, WriteJob job)
    {
        if (page.Palette is not { } source)
        {
            return null;
        }

        if (page.Container is not null && source is { Bits: 1, Colors.Length: 2 } && page.Frame is { Model: ColorModel.Gray, Alpha: null })
        {
            return Nearest(page.Frame, source, job, addColors: false);
        }

        Palette? fitted = Exact(page.Frame, source);
        if (fitted is null)
        {
            job.Warn("The colours no longer fit a palette, so the image was written without one.");
        }
        else if (fitted.Bits != source.Bits)
        {
            job.Warn($"The colours no longer fit a {source.Bits}-bit palette, so an 8-bit one was written.");
        }

        return fitted;
    }

    /// <summary>Null if there are more than 256 colours.</summary>
    public static Palette? Exact(Frame frame, Palette? source)
    {
        var fitter = new PaletteFitter(frame, source);
        return fitter.Survey(MostColors) && fitter.AddMissingColors() ? fitter.Finish() : null;
    }

    /// <summary>Colours for which there is no room become the nearest that there is, with a warning.</summary>
    public static Palette Nearest(Frame frame, Palette source, WriteJob job, bool addColors = true)
    {
        var fitter = new PaletteFitter(frame, source);
        fitter.Survey(int.MaxValue);
        if (fitter.missing.Count > 0 && !(addColors && fitter.AddMissingColors()))
        {
            job.Warn("The palette has no room for some new colours, so those pixels took the nearest colour in it.");
        }

        return fitter.Finish();
    }

    private static int Distance(uint first, uint second)
    {
        int sum = 0;
        for (int channel = 0; channel < 4; channel++)
        {
            int difference = Rgba.Channel(first, channel) - Rgba.Channel(second, channel);
            sum += difference * difference * (channel == 3 ? 4 : 1);
        }

        return sum;
    }

    /// <summary>Indexes the pixels whose colour the palette has, and counts the other colours, giving up when they are too many.</summary>
    private bool Survey(int mostMissing)
    {
        if (source is not null && source.Indices.Length == indices.Length)
        {
            source.Indices.Samples.CopyTo(indices.Samples, 0);
        }

        var row = new uint[frame.Width];
        for (int y = 0; y < frame.Height && missing.Count <= mostMissing; y++)
        {
            Rgba.ReadRow(frame, y, row);
            Span<byte> line = indices.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                uint look = Rgba.Appearance(row[x]);
                if (looks[line[x]] == look || entries.TryGetValue(look, out line[x]))
                {
                    used[line[x]] = true;
                }
                else
                {
                    missing[look] = missing.TryGetValue(look, out int count) ? count + 1 : 1;
                }
            }
        }

        return missing.Count <= mostMissing;
    }

    /// <summary>Transparency comes first, then the commonest colours. Returns whether all found room.</summary>
    private bool AddMissingColors()
    {
        if (missing.Count == 0)
        {
            return true;
        }

        int[] unused = [.. Enumerable.Range(0, colors.Count).Where(index => !used[index] && index != source?.Background)];
        int capacity = 1 << (source?.Bits ?? 8);
        capacity = missing.Count <= capacity - colors.Count + unused.Length ? capacity : MostColors;
        var free = new Queue<int>(Enumerable.Range(colors.Count, capacity - colors.Count).Concat(unused));
        bool allFit = missing.Count <= free.Count;
        if (free.Count == 0 && missing.ContainsKey(0))
        {
            // No colour can stand in for transparency, so one gives way to it.
            int last = MostColors - 1;
            entries.Remove((uint)looks[last]);
            looks[last] = -1;
            free.Enqueue(last);
        }

        IEnumerable<uint> byNeed = missing.Keys
            .OrderBy(color => color != 0).ThenByDescending(color => missing[color]).ThenBy(color => color);
        foreach (uint color in byNeed.Take(free.Count))
        {
            int index = free.Dequeue();
            if (index == colors.Count)
            {
                colors.Add(color);
            }

            colors[index] = color;
            entries[color] = (byte)index;
        }

        return allFit;
    }

    private Palette Finish()
    {
        var row = new uint[frame.Width];
        for (int y = 0; y < frame.Height && missing.Count > 0; y++)
        {
            Rgba.ReadRow(frame, y, row);
            Span<byte> line = indices.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                uint look = Rgba.Appearance(row[x]);
                if (looks[line[x]] != look && !entries.TryGetValue(look, out line[x]))
                {
                    line[x] = entries[look] = NearestEntry(look);
                }
            }
        }

        int bits = source is not null && colors.Count <= 1 << source.Bits ? source.Bits : 8;
        return new([.. colors], bits, indices);
    }

    private byte NearestEntry(uint color)
    {
        int best = 0, least = int.MaxValue;
        for (int index = 0; index < colors.Count; index++)
        {
            int distance = Distance(color, colors[index]);
            (best, least) = distance < least ? (index, distance) : (best, least);
        }

        return (byte)best;
    }
}
