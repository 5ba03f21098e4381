using System.Text;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>A tag's values as the file has them, in its byte order; or the directories that it points at.</summary>
internal sealed record TiffEntry(int Type, byte[] Data)
{
    public const int Byte = 1, Ascii = 2, Short = 3, Long = 4, Rational = 5, Undefined = 7, Directory = 13, Long8 = 16, Directory8 = 18;

    public IReadOnlyList<TiffDirectory>? Children { get; init; }

    public int Count => Data.Length / SizeOf(Type);

    /// <summary>0 for a type that TIFF does not define.</summary>
    public static int SizeOf(int type) => type switch
    {
        Byte or Ascii or 6 or Undefined => 1,
        Short or 8 => 2,
        Long or 9 or 11 or Directory => 4,
        Rational or 10 or 12 or Long8 or 17 or Directory8 => 8,
        _ => 0,
    };
}

/// <summary>The tags of a page, or of an EXIF block.</summary>
internal sealed class TiffDirectory(bool bigEndian)
{
    public bool BigEndian { get; } = bigEndian;

    public SortedDictionary<int, TiffEntry> Entries { get; } = [];

    /// <summary>Coded strips or tiles that travel with the directory, by the tag that holds their offsets.</summary>
    public Dictionary<int, byte[][]> Payloads { get; } = [];

    /// <summary>The next in a chain of subordinate directories.</summary>
    public TiffDirectory? Next { get; set; }

    /// <summary>Tags whose contents could not be read.</summary>
    public List<int> Unreadable { get; } = [];

    /// <summary>The tags for offsets of coded data, each with the tag for its lengths.</summary>
    public static (int Offsets, int Lengths)[] PayloadTags { get; } =
        [(Tag.StripOffsets, Tag.StripByteCounts), (Tag.TileOffsets, Tag.TileByteCounts), (Tag.OldJpegOffset, Tag.OldJpegLength)];

    public Resolution? Resolution =>
        Resolution.Of(Ratio(Tag.XResolution), Ratio(Tag.YResolution), Number(Tag.ResolutionUnit, 2) switch { 2 => 1, 3 => 1 / 2.54, _ => null });

    public IEnumerable<TiffDirectory> Descendants => Entries.Values.SelectMany(entry => entry.Children ?? [])
        .Concat(Next is null ? [] : [Next]).SelectMany(child => child.Descendants.Prepend(child));

    public bool Has(int tag) => Entries.ContainsKey(tag);

    public byte[]? BytesOf(int tag) => Entries.TryGetValue(tag, out TiffEntry? entry) ? entry.Data : null;

    public string Text(int tag) => BytesOf(tag)?.Text() ?? "";

    public TiffDirectory? Child(int tag) => Entries.TryGetValue(tag, out TiffEntry? entry) && entry.Children is [{ } first, ..] ? first : null;

    public long[] Numbers(int tag)
    {
        if (!Entries.TryGetValue(tag, out TiffEntry? entry))
        {
            return [];
        }

        int size = TiffEntry.SizeOf(entry.Type);
        return [.. Enumerable.Range(0, entry.Count).Select(i => entry.Data.Number(i * size, size, BigEndian))];
    }

    public long Number(int tag, long fallback = 0) =>
        Entries.TryGetValue(tag, out TiffEntry? entry) && entry.Count > 0 ? entry.Data.Number(0, TiffEntry.SizeOf(entry.Type), BigEndian) : fallback;

    public void Set(int tag, int type, params long[] values)
    {
        int size = type == TiffEntry.Rational ? 4 : TiffEntry.SizeOf(type);
        Entries[tag] = new(type, [.. values.SelectMany(value => Bytes.Of(value, size, BigEndian))]);
    }

    public void SetShorts(int tag, params long[] values) => Set(tag, TiffEntry.Short, values);

    public void SetText(int tag, string text) => Entries[tag] = new(TiffEntry.Ascii, Encoding.UTF8.GetBytes(text + "\0"));

    public void Remove(params int[] tags) => Array.ForEach(tags, tag => Entries.Remove(tag));

    public TiffDirectory Copy(Func<int, bool>? keep = null)
    {
        var copy = new TiffDirectory(BigEndian);
        foreach (KeyValuePair<int, TiffEntry> entry in Entries.Where(entry => keep?.Invoke(entry.Key) != false))
        {
            copy.Entries.Add(entry.Key, entry.Value);
        }

        return copy;
    }

    /// <summary>0 if the tag is missing or no fraction.</summary>
    public double Ratio(int tag) =>
        Entries.TryGetValue(tag, out TiffEntry? entry) && entry is { Type: TiffEntry.Rational, Count: > 0 } && entry.Data.U32(4) != 0
            ? (double)entry.Data.U32(0, BigEndian) / entry.Data.U32(4, BigEndian)
            : 0;
}
