using System.Text;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>A tag's values as the file has them, in its byte order; or the directories that it points at.</summary>
internal sealed record TiffEntry(int Type, byte[] Data)
{
    public const int Byte = 1, Ascii = 2, Short = 3, Long = 4, Rational = 5, Undefined = 7, Directory = 13, Long8 = 16, Directory8 = 18;

    public IReadOnlyList<TiffDirectory>? Children { get; init; }

    /// <summary>Where the values lay in the file; 0 if they lay in the directory itself, or are new.</summary>
    public long At { get; init; }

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
    /// <summary>The units of resolution.</summary>
    public const int NoUnit = 1, Inch = 2, Centimetre = 3;

    public bool BigEndian { get; } = bigEndian;

    public SortedDictionary<int, TiffEntry> Entries { get; } = [];

    /// <summary>Coded strips or tiles that travel with the directory, by the tag that holds their offsets.</summary>
    public Dictionary<int, byte[][]> Payloads { get; } = [];

    /// <summary>Where the directory lay in the file, from its count of tags to its link.</summary>
    public ByteRange Place { get; init; }

    /// <summary>The offset that the directory's link held.</summary>
    public long Link { get; init; }

    /// <summary>What must lie at a given offset of a new file for a maker note to stay readable.</summary>
    public IReadOnlyList<FilePiece> Anchors { get; set; } = [];

    /// <summary>The next in a chain of subordinate directories.</summary>
    public TiffDirectory? Next { get; set; }

    /// <summary>Tags whose contents could not be read.</summary>
    public List<int> Unreadable { get; } = [];

    /// <summary>The tags for offsets of coded data, each with the tag for its lengths.</summary>
    public static (int Offsets, int Lengths)[] PayloadTags { get; } =
        [(Tag.StripOffsets, Tag.StripByteCounts), (Tag.TileOffsets, Tag.TileByteCounts), (Tag.OldJpegOffset, Tag.OldJpegLength)];

    public Resolution? Resolution => Resolution.Of(Ratio(Tag.XResolution), Ratio(Tag.YResolution), Number(Tag.ResolutionUnit, Inch) switch
    {
        Inch => 1,
        Centimetre => Resolution.InchesPerCentimetre,
        _ => null,
    });

    public IEnumerable<TiffDirectory> Descendants => Entries.Values.SelectMany(entry => entry.Children ?? [])
        .Concat(Next is null ? [] : [Next]).SelectMany(child => child.Descendants.Prepend(child));

    public static int CountSize(int word) => word == 8 ? 8 : 2;

    public static int EntrySize(int word) => 4 + (2 * word);

    public static int LengthsTagOf(int offsetsTag) => PayloadTags.First(tags => tags.Offsets == offsetsTag).Lengths;

    public bool Has(int tag) => Entries.ContainsKey(tag);

    public byte[]? BytesOf(int tag) => Entries.TryGetValue(tag, out TiffEntry? entry) ? entry.Data : null;

    public string Text(int tag) => BytesOf(tag)?.Text() ?? "";

    public TiffDirectory? Child(int tag) =>
        Entries.TryGetValue(tag, out TiffEntry? entry) && entry.Children is [{ } first, ..] ? first : null;

    public long[] Numbers(int tag)
    {
        if (!Entries.TryGetValue(tag, out TiffEntry? entry))
        {
            return [];
        }

        int size = TiffEntry.SizeOf(entry.Type);
        return [.. Enumerable.Range(0, entry.Count).Select(i => entry.Data.Number(i * size, size, BigEndian))];
    }

    public long Number(int tag, long fallback = 0) => Entries.TryGetValue(tag, out TiffEntry? entry) && entry.Count > 0
        ? entry.Data.Number(0, TiffEntry.SizeOf(entry.Type), BigEndian)
        : fallback;

    public void Set(int tag, int type, params long[] values)
    {
        int size = type == TiffEntry.Rational ? 4 : TiffEntry.SizeOf(type);
        Entries[tag] = new(type, [.. values.SelectMany(value => Bytes.Of(value, size, BigEndian))]);
    }

    public void SetShorts(int tag, params long[] values) => Set(tag, TiffEntry.Short, values);

    public void SetText(int tag, string text) => Entries[tag] = new(TiffEntry.Ascii, Encoding.UTF8.GetBytes(text + "\0"));

    public void Remove(params int[] tags) => Array.ForEach(tags, tag => Entries.Remove(tag));

    /// <summary>The directory as a file has it, for offsets of <paramref name="word"/> bytes.</summary>
    /// <remarks><paramref name="locate"/> gives the offset of values that are too long to lie in the directory.</remarks>
    public byte[] ToTable(int word, Func<int, TiffEntry, long> locate, long link)
    {
        byte[] Field(long value, int size) => Bytes.Of(value, size, BigEndian);
        List<byte> table = [.. Field(Entries.Count, CountSize(word))];
        foreach (KeyValuePair<int, TiffEntry> pair in Entries)
        {
            (int tag, TiffEntry entry) = (pair.Key, pair.Value);
            int spare = word - entry.Data.Length;
            byte[] value = spare >= 0 ? [.. entry.Data, .. new byte[spare]] : Field(locate(tag, entry), word);
            table.AddRange([.. Field(tag, 2), .. Field(entry.Type, 2), .. Field(entry.Count, word), .. value]);
        }

        return [.. table, .. Field(link, word)];
    }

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
