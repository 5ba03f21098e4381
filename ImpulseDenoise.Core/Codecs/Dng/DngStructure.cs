using ImpulseDenoise.Codecs.Tiff;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>The directories of a DNG, and where in the file the parts lie that a repair rewrites.</summary>
internal sealed class DngStructure
{
    private readonly DirectoryReader reader;

    /// <param name="stream">The file.</param>
    /// <param name="declare">Checks the raw image's width and height against the limits.</param>
    public DngStructure(Stream stream, Action<long, long> declare)
    {
        reader = new(stream);
        Directories = [.. reader.Pages().SelectMany(page => page.Descendants.Prepend(page)).Distinct()];
        TiffDirectory raw = DngSupport.RawOf(Directories);
        declare(raw.Number(Tag.Width), raw.Number(Tag.Height));
        Layout = new(First, raw, stream.Length);
    }

    public IReadOnlyList<TiffDirectory> Directories { get; }

    public TiffDirectory First => Directories[0];

    public DngLayout Layout { get; }

    /// <summary>The size of an offset.</summary>
    public int Word => reader.Word;

    /// <summary>The file is patched where it lies, so nothing that is rewritten may share its bytes with anything else.</summary>
    public void RequireSeparateParts(byte[] file)
    {
        long reachedByChunks = 0, reachedByTags = 0;
        IEnumerable<(ByteRange Place, bool IsChunk)> parts =
            [.. Layout.Chunks.Select(chunk => (chunk.Place, true)), .. reader.Ledger.Claims.Select(claim => (claim, false))];
        foreach ((ByteRange place, bool isChunk) in parts.OrderBy(part => part.Place.Start))
        {
            Faults.Require(place.Start >= Math.Max(reachedByChunks, isChunk ? reachedByTags : 0), "its raw data overlaps other data");
            reachedByChunks = isChunk ? place.End : reachedByChunks;
            reachedByTags = isChunk ? reachedByTags : Math.Max(reachedByTags, place.End);
        }

        int[] placeTags = Layout.IsJpeg ? [Layout.OffsetsTag, Layout.LengthsTag] : [];
        Faults.Require(
            placeTags.All(tag => IsApart(file, Layout.Tags, tag)) && DngDigests.TagsIn(First).All(tag => IsApart(file, First, tag)),
            "its tags overlap");
    }

    /// <summary>Where the last directory, value, strip or tile of any image ends.</summary>
    public long UsedLength()
    {
        IEnumerable<long> imageEnds = Directories.SelectMany(directory => TiffDirectory.PayloadTags.SelectMany(tags =>
            directory.Numbers(tags.Offsets).Zip(directory.Numbers(tags.Lengths), (offset, length) => offset + length)));
        return reader.Ledger.Claims.Select(claim => claim.End).Concat(imageEnds).Max();
    }

    /// <summary>Where a tag's entry lies in the file.</summary>
    public int EntryAt(byte[] file, TiffDirectory directory, int tag)
    {
        int at = (int)directory.Place.Start + TiffDirectory.CountSize(Word);
        while (file.U16(at, directory.BigEndian) != tag || file.U16(at + 2, directory.BigEndian) != directory.Entries[tag].Type)
        {
            at += TiffDirectory.EntrySize(Word);
        }

        return at;
    }

    /// <summary>Where a tag's values lie in the file. Short ones are at the end of the entry itself.</summary>
    public ByteRange ValuesAt(byte[] file, TiffDirectory directory, int tag)
    {
        TiffEntry entry = directory.Entries[tag];
        long inEntry = EntryAt(file, directory, tag) + TiffDirectory.EntrySize(Word) - Word;
        return new(entry.Data.Length > Word ? entry.At : inEntry, entry.Data.Length);
    }

    private bool IsApart(byte[] file, TiffDirectory directory, int tag)
    {
        ByteRange values = ValuesAt(file, directory, tag);
        return !reader.Shared.Contains(values.Start)
            && reader.Ledger.Claims.Count(claim => claim.Start < values.End && values.Start < claim.End) == 1;
    }
}
