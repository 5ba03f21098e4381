namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Reads the directories of a classic TIFF or a BigTIFF, with every tag and everything that tags point at.</summary>
internal sealed class DirectoryReader
{
    private const int DeepestNesting = 32;

    /// <summary>More values than any file holds, and few enough that their size does not overflow.</summary>
    private const long MostValues = 1L << 50;

    private readonly Stream stream;
    private readonly bool bigEndian;
    private readonly long first;

    /// <summary>Pages may share a profile or a directory, which is then read once.</summary>
    private readonly Dictionary<(long Offset, long Length), byte[]> blocks = [];
    private readonly Dictionary<long, TiffDirectory?> subordinates = [];

    /// <summary>Honest parts do not overlap, so together they are no larger than the file.</summary>
    private long allowance;

    public DirectoryReader(Stream stream)
    {
        this.stream = stream;
        byte[] header = stream.ReadAt(0, 4);
        Faults.Require(header.Has("II"u8) || header.Has("MM"u8), "it has no TIFF header");
        bigEndian = header[0] == 'M';
        Word = header.U16(2, bigEndian) == DirectoryWriter.BigTiffVersion ? 8 : 4;
        first = stream.ReadAt(Word, Word).Number(0, Word, bigEndian);
        allowance = (2 * stream.Length) + (1 << 20);
        Ledger.Claim(0, 2 * Word);
    }

    /// <summary>The size of an offset.</summary>
    public int Word { get; }

    public bool IsBigTiff => Word == 8;

    /// <summary>The header, and the directories and values that have been read.</summary>
    public ByteLedger Ledger { get; } = new();

    /// <summary>The offsets of values that several tags point at.</summary>
    public HashSet<long> Shared { get; } = [];

    public IEnumerable<TiffDirectory> Pages()
    {
        HashSet<long> seen = [];
        for (long offset = first; offset != 0;)
        {
            Faults.Require(seen.Add(offset), "its pages form a loop");
            TiffDirectory page = Read(offset, 0);
            offset = page.Link;
            yield return page;
        }
    }

    /// <summary>Reads the coded data of a subordinate directory, such as a thumbnail, so that it can be written back.</summary>
    public void LoadPayloads(TiffDirectory directory)
    {
        foreach ((int offsets, int lengths) in TiffDirectory.PayloadTags.Where(tags => directory.Has(tags.Offsets)))
        {
            directory.Payloads[offsets] = [.. directory.Numbers(offsets).Zip(directory.Numbers(lengths), Block)];
        }
    }

    private static bool PointsAtDirectories(int tag, int type) => type is TiffEntry.Directory or TiffEntry.Directory8
        || tag is Tag.SubDirectories or Tag.GlobalParameters or Tag.Exif or Tag.Gps or Tag.Interoperability;

    private byte[] Block(long offset, long length)
    {
        if (blocks.TryGetValue((offset, length), out byte[]? block))
        {
            Shared.Add(offset);
            return block;
        }

        block = stream.ReadAt(offset, length);
        Faults.Require((allowance -= length) >= 0, "its tags overlap");
        Ledger.Claim(offset, length);
        return blocks[(offset, length)] = block;
    }

    private TiffDirectory Read(long offset, int depth)
    {
        int countSize = TiffDirectory.CountSize(Word), entrySize = TiffDirectory.EntrySize(Word);
        long count = Block(offset, countSize).Number(0, countSize, bigEndian);
        Faults.Require(count is >= 0 and <= ushort.MaxValue && depth <= DeepestNesting, "a directory is invalid");
        byte[] table = Block(offset + countSize, (count * entrySize) + Word);
        var directory = new TiffDirectory(bigEndian)
        {
            Place = new(offset, countSize + table.Length),
            Link = table.Number(table.Length - Word, Word, bigEndian),
        };
        for (int at = 0; at + entrySize <= table.Length; at += entrySize)
        {
            int tag = table.U16(at, bigEndian), type = table.U16(at + 2, bigEndian), valueAt = at + 4 + Word;
            if (TiffEntry.SizeOf(type) == 0 || directory.Has(tag))
            {
                bool describesPixels = depth == 0 && tag is >= Tag.Width and <= Tag.JpegTables;
                Faults.Require(!describesPixels || directory.Has(tag), $"its tag {tag} has an unknown type");
                directory.Unreadable.Add(tag);
                continue;
            }

            long length = TiffEntry.SizeOf(type) * Math.Min(table.Number(at + 4, Word, bigEndian) & long.MaxValue, MostValues);
            long dataAt = table.Number(valueAt, Word, bigEndian);
            directory.Entries[tag] = length <= Word
                ? new(type, table.Part(valueAt, (int)length))
                : new(type, Block(dataAt, length)) { At = dataAt };
            if (PointsAtDirectories(tag, type))
            {
                Follow(directory, tag, depth);
            }
        }

        return directory;
    }

    /// <summary>Editors often copy a pointer without its directory. That costs the tag, not the picture.</summary>
    private void Follow(TiffDirectory parent, int tag, int depth)
    {
        long[] offsets = [.. parent.Numbers(tag).Where(offset => offset != 0).Distinct()];
        Array.ForEach(offsets, offset => stream.SeekTo(offset, 2));
        try
        {
            HashSet<long>? listed = tag == Tag.SubDirectories ? [.. offsets] : null;
            TiffDirectory[] children = [.. offsets.Select(offset => Subordinate(offset, depth + 1, listed))];
            parent.Entries[tag] = parent.Entries[tag] with { Children = children };
        }
        catch (ImageFileException)
        {
            parent.Remove(tag);
            parent.Unreadable.Add(tag);
        }
    }

    /// <summary>Pictures may also be chained to one another; the <paramref name="listed"/> need no chain to be found.</summary>
    private TiffDirectory Subordinate(long offset, int depth, HashSet<long>? listed)
    {
        if (subordinates.TryGetValue(offset, out TiffDirectory? known))
        {
            // EXIF with its one child may be shared, but no more: a web of directories could unfold without bound.
            return known is not null && !known.Descendants.Skip(1).Any() ? known : throw Faults.Damaged("its directories form a loop");
        }

        subordinates[offset] = null;
        TiffDirectory directory = Read(offset, depth);
        long next = directory.Link;
        directory.Next = next != 0 && listed?.Contains(next) == false ? Subordinate(next, depth + 1, listed) : null;
        return subordinates[offset] = directory;
    }
}
