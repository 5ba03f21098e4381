using ImpulseDenoise.Codecs.Tiff;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>A copy of a DNG in which chunks and tags are replaced, while everything else stays at its offset.</summary>
internal sealed class DngPatch : IDisposable
{
    /// <summary>A gap of zeros this short between two chunks only aligns the second.</summary>
    private const int LongestPadding = 3;

    /// <summary>Cameras fill up a file's last block, which is no longer than this, with whatever their buffer holds.</summary>
    private const int LongestFiller = 4096;

    private readonly byte[] file;
    private readonly DngStructure structure;
    private readonly DngLayout layout;
    private readonly MemoryStream copy;

    public DngPatch(byte[] file, DngStructure structure)
    {
        (this.file, this.structure, layout, copy) = (file, structure, structure.Layout, new(file.Length));
        copy.Append(file);
    }

    /// <summary>Puts in the new data of some chunks, by their index.</summary>
    public void PlaceChunks(IReadOnlyDictionary<int, byte[]> revised)
    {
        if (layout.IsJpeg)
        {
            Rearrange(revised);
            return;
        }

        foreach (KeyValuePair<int, byte[]> chunk in revised)
        {
            copy.WriteAt(layout.Chunks[chunk.Key].Place.Start, chunk.Value);
        }
    }

    /// <summary>Gives a tag other values of the same length.</summary>
    public void Overwrite(TiffDirectory directory, int tag, byte[] values) =>
        copy.WriteAt(structure.ValuesAt(file, directory, tag).Start, values);

    public void WriteTo(Stream stream) => copy.WriteTo(stream);

    public void Dispose() => copy.Dispose();

    /// <summary>Chunks that lie back to back share their room. One that no longer fits there goes to the end of the file.</summary>
    private void Rearrange(IReadOnlyDictionary<int, byte[]> revised)
    {
        long[] offsets = layout.Tags.Numbers(layout.OffsetsTag), lengths = layout.Tags.Numbers(layout.LengthsTag);
        List<(int Index, byte[] Data)> homeless = [];
        long used = structure.UsedLength();
        foreach (List<DngChunk> run in Runs().Where(run => run.Any(chunk => revised.ContainsKey(chunk.Index))))
        {
            (long at, long end) = (run[0].Place.Start, run[^1].Place.End);
            bool endsFile = end >= used && IsFiller(end);
            foreach (DngChunk chunk in run)
            {
                byte[] data = revised.TryGetValue(chunk.Index, out byte[]? coded)
                    ? coded
                    : file.Part((int)chunk.Place.Start, (int)chunk.Place.Length);
                (offsets[chunk.Index], lengths[chunk.Index]) = (at, data.Length);
                if (!endsFile && at + data.Length > end)
                {
                    homeless.Add((chunk.Index, data));
                    continue;
                }

                copy.WriteAt(at, data);
                at += data.Length;
            }

            copy.WriteAt(at, new byte[Math.Max(0, end - at)]);
            if (at > end)
            {
                copy.WriteAt(at, file.From((int)end));
            }
        }

        homeless.ForEach(chunk => offsets[chunk.Index] = Append(chunk.Data));
        SetNumbers(layout.OffsetsTag, offsets);
        SetNumbers(layout.LengthsTag, lengths);
    }

    private List<List<DngChunk>> Runs()
    {
        List<List<DngChunk>> runs = [];
        foreach (DngChunk chunk in layout.Chunks.OrderBy(chunk => chunk.Place.Start))
        {
            if (runs.Count == 0 || !IsPadding(runs[^1][^1].Place.End, chunk.Place.Start))
            {
                runs.Add([]);
            }

            runs[^1].Add(chunk);
        }

        return runs;
    }

    private bool IsPadding(long start, long end) => end - start <= LongestPadding && file.Part((int)start, (int)(end - start)).IsBlank();

    /// <summary>Whether the rest of the file can move. A maker's data may point at it in ways that only the maker knows.</summary>
    private bool IsFiller(long start) => file.IsBlank((int)start) || (file.Length - start <= LongestFiller
        && !structure.Directories.Any(tags => tags.Has(Tag.MakerNote) || tags.Has(DngTag.PrivateData)));

    /// <summary>Returns the offset, which TIFF wants even.</summary>
    private long Append(byte[] data)
    {
        long at = copy.Length + (copy.Length % 2);
        copy.WriteAt(at, data);
        return at;
    }

    private void SetNumbers(int tag, long[] numbers)
    {
        (TiffDirectory tags, int word) = (layout.Tags, structure.Word);
        byte[] Spell(int size) => [.. numbers.SelectMany(number => Bytes.Of(number, size, tags.BigEndian))];
        int oldSize = TiffEntry.SizeOf(tags.Entries[tag].Type);
        if (oldSize >= sizeof(uint) || numbers.All(number => number >> (8 * oldSize) == 0))
        {
            Overwrite(tags, tag, Spell(oldSize));
            return;
        }

        // A number has outgrown the tag's type.
        byte[] values = Spell(sizeof(uint));
        byte[] field = values.Length <= word ? values : Bytes.Of(Append(values), word, tags.BigEndian);
        int entry = structure.EntryAt(file, tags, tag);
        copy.WriteAt(entry + 2, Bytes.Of(TiffEntry.Long, 2, tags.BigEndian));
        copy.WriteAt(entry + TiffDirectory.EntrySize(word) - word, field);
    }
}
