namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Lays out a TIFF file: coded data first, as it comes, and the directories after it.</summary>
internal sealed class DirectoryWriter
{
    public const int ClassicVersion = 42, BigTiffVersion = 43;

    private readonly Stream stream;
    private readonly bool bigEndian;
    private readonly int word;
    private readonly long origin;

    /// <summary>What pages share is written once.</summary>
    private readonly Dictionary<byte[], long> placed = [];
    private readonly Dictionary<TiffDirectory, long> subordinates = [];

    public DirectoryWriter(Stream stream, bool bigEndian, bool bigTiff)
    {
        (this.stream, this.bigEndian, word, origin) = (stream, bigEndian, bigTiff ? 8 : 4, stream.Position);
        stream.Append([.. bigEndian ? "MM"u8 : "II"u8, .. Number(bigTiff ? BigTiffVersion : ClassicVersion, 2)]);
        stream.Append(bigTiff ? [.. Number(8, 2), .. new byte[10]] : new byte[4]);
    }

    private long Position => Addressable(stream.Position - origin, word);

    private int OffsetType => word == 8 ? TiffEntry.Long8 : TiffEntry.Long;

    public static long Addressable(long offset, int word) =>
        word == 8 || offset <= uint.MaxValue ? offset : throw Faults.Unsupported("A classic TIFF of more than 4 GB");

    /// <summary>A classic TIFF of one directory.</summary>
    public static byte[] ToBytes(TiffDirectory directory)
    {
        using var result = new MemoryStream();
        var writer = new DirectoryWriter(result, directory.BigEndian, bigTiff: false);
        writer.TryAnchor(directory);
        writer.Finish([directory]);
        return result.ToArray();
    }

    /// <summary>Writes the directory's anchors at their offsets, unless the file has already grown past them.</summary>
    public bool TryAnchor(TiffDirectory directory)
    {
        if (directory.Anchors.Any(piece => piece.Start < Position))
        {
            return false;
        }

        foreach (FilePiece piece in directory.Anchors.OrderBy(piece => piece.End))
        {
            stream.WriteAt(origin + piece.Start, piece.Data);
            placed[piece.Data] = piece.Start;
        }

        return true;
    }

    /// <summary>Writes coded data back to back, which ImageJ relies on, and enters its place in the directory.</summary>
    public void WritePayload(TiffDirectory directory, int offsetsTag, IEnumerable<(long Length, IEnumerable<byte[]> Pieces)> chunks)
    {
        List<long> offsets = [], lengths = [];
        foreach ((long length, IEnumerable<byte[]> pieces) in chunks)
        {
            offsets.Add(length == 0 ? 0 : Position);
            lengths.Add(length);
            foreach (byte[] piece in pieces)
            {
                stream.Append(piece);
            }
        }

        directory.Set(offsetsTag, OffsetType, [.. offsets]);
        directory.Set(TiffDirectory.LengthsTagOf(offsetsTag), OffsetType, [.. lengths]);
    }

    public void Finish(IEnumerable<TiffDirectory> pages)
    {
        long link = word;
        foreach (TiffDirectory page in pages)
        {
            long offset = Write(page), end = Position;
            stream.WriteAt(origin + link, Number(offset, word));
            stream.Position = origin + end;
            link = end - word;
        }
    }

    private byte[] Number(long value, int size) => Bytes.Of(value, size, bigEndian);

    private long Place(byte[] data)
    {
        if (!placed.TryGetValue(data, out long offset))
        {
            stream.Append(new byte[Position % 2]);
            placed[data] = offset = Position;
            stream.Append(data);
        }

        return offset;
    }

    private long WriteSubordinate(TiffDirectory directory) =>
        subordinates.TryGetValue(directory, out long offset) ? offset : subordinates[directory] = Write(directory);

    private long Write(TiffDirectory source)
    {
        TiffDirectory directory = source.Copy();
        foreach (KeyValuePair<int, byte[][]> payload in source.Payloads)
        {
            directory.Set(payload.Key, OffsetType, [.. payload.Value.Select(piece => piece.Length == 0 ? 0 : Place(piece))]);
            directory.Set(TiffDirectory.LengthsTagOf(payload.Key), OffsetType, [.. payload.Value.Select(piece => (long)piece.Length)]);
        }

        int directoryType = word == 8 ? TiffEntry.Directory8 : TiffEntry.Directory;
        foreach (KeyValuePair<int, TiffEntry> pointer in source.Entries.Where(entry => entry.Value.Children is not null))
        {
            int type = pointer.Value.Type is TiffEntry.Directory or TiffEntry.Directory8 ? directoryType : OffsetType;
            directory.Set(pointer.Key, type, [.. pointer.Value.Children!.Select(WriteSubordinate)]);
        }

        return Place(directory.ToTable(word, (_, entry) => Place(entry.Data), source.Next is null ? 0 : Write(source.Next)));
    }
}
