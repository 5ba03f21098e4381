namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>
/// Writes a file back around its skeleton. Chunks return to their rooms in their old order, and directories to their old places.
/// Only what has outgrown its place goes to the end, so an uncompressed file changes in nothing but its samples.
/// </summary>
internal sealed class TiffPatcher(TiffSkeleton skeleton, int word, WriteJob job)
{
    public const string CloudLayout = "its cloud-optimised layout";

    private readonly Stream stream = job.Stream;
    private readonly long[] roomStarts = [.. skeleton.Rooms.Select(room => room.Start)];

    /// <summary>How far each room has been filled.</summary>
    private readonly long[] filledTo = [.. skeleton.Rooms.Select(room => room.Start)];
    private bool overflowed;

    public void Write(IReadOnlyList<PageEncoder> pages)
    {
        foreach (FilePiece bone in skeleton.Bones)
        {
            stream.WriteAt(bone.Start, bone.Data);
        }

        Dictionary<PageEncoder, ByteRange[]> places = WriteChunks(pages);
        PageEncoder[] listed = [.. pages.Where(page => page.Source!.IsListed)];
        long link = listed[^1].Source!.Layout.Tags.Link;
        foreach (PageEncoder page in Enumerable.Reverse(listed))
        {
            link = WriteDirectory(page, places[page], link);
        }

        stream.WriteAt(word, Bytes.Of(link, word, listed[0].Tags.BigEndian));
        if (overflowed && skeleton.Leftovers is [.., { } trailer] && trailer.End == skeleton.Length)
        {
            // One program finds its trailer by an offset and another from the end, so it must be in both places.
            stream.WriteAt(stream.Length, trailer.Data);
        }

        if (overflowed && skeleton.IsCloudOptimised)
        {
            job.WarnLeftOut(CloudLayout);
        }

        stream.Position = stream.Length;
    }

    private Dictionary<PageEncoder, ByteRange[]> WriteChunks(IReadOnlyList<PageEncoder> pages)
    {
        Dictionary<PageEncoder, ByteRange[]> places = pages.ToDictionary(page => page, page => new ByteRange[(int)page.Layout.ChunkCount]);
        Dictionary<PageEncoder, int> chunksLeft = pages.ToDictionary(page => page, page => places[page].Length);
        int frames = skeleton.FramesTiles ? 2 * TiffSkeleton.TileFrame : 0;
        List<Action> outgrown = [];
        IEnumerable<(PageEncoder Page, TiffChunk Chunk)> all =
            pages.SelectMany(page => page.Layout.Chunks().Select(chunk => (page, chunk)));
        foreach ((PageEncoder page, TiffChunk chunk) in all.OrderBy(item => item.Page.OldPlace(item.Chunk).Start))
        {
            (long length, IEnumerable<byte[]> pieces) = page.Encode(chunk);
            if (length > 0 && TakeRoom(page.OldPlace(chunk), length + frames) is long start)
            {
                places[page][chunk.Index] = WriteChunk(start, length, pieces);
            }
            else if (length > 0)
            {
                outgrown.Add(() => places[page][chunk.Index] = WriteChunk(End(), length, pieces));
            }

            if (--chunksLeft[page] == 0)
            {
                page.Release();
            }
        }

        outgrown.ForEach(write => write());
        return places;
    }

    /// <summary>Space in the room that a chunk came from. A room at the end of the file can grow.</summary>
    private long? TakeRoom(ByteRange old, long length)
    {
        int found = Array.BinarySearch(roomStarts, old.Start), index = found >= 0 ? found : ~found - 1;
        if (index < 0 || (skeleton.Rooms[index].End < skeleton.Length && filledTo[index] + length > skeleton.Rooms[index].End))
        {
            return null;
        }

        filledTo[index] += length;
        return filledTo[index] - length;
    }

    private ByteRange WriteChunk(long start, long length, IEnumerable<byte[]> pieces)
    {
        int frame = skeleton.FramesTiles ? TiffSkeleton.TileFrame : 0;
        stream.WriteAt(start, Bytes.Little(length, frame));
        byte[] last = [];
        foreach (byte[] piece in pieces)
        {
            stream.Append(last = piece);
        }

        int repeated = Math.Min(frame, last.Length);
        stream.Append([.. last.From(last.Length - repeated), .. new byte[frame - repeated]]);
        return new(DirectoryWriter.Addressable(start + frame, word), length);
    }

    /// <summary>The next even offset past everything written.</summary>
    private long End()
    {
        overflowed = true;
        return stream.Length + (stream.Length % 2);
    }

    /// <summary>Returns the directory's offset.</summary>
    private long WriteDirectory(PageEncoder page, ByteRange[] places, long link)
    {
        TiffDirectory old = page.Source!.Layout.Tags, tags = page.Tags;
        SetNumbers(tags, page.Layout.OffsetsTag, [.. places.Select(place => place.Start)]);
        SetNumbers(tags, TiffDirectory.LengthsTagOf(page.Layout.OffsetsTag), [.. places.Select(place => place.Length)]);

        // In a damaged file a value may overlap its directory, and would change when that is written.
        bool IsApart(TiffEntry value) => value.At >= old.Place.End || value.At + value.Data.Length <= old.Place.Start;
        long Locate(int tag, TiffEntry entry) =>
            WriteValue(entry, old.Entries.TryGetValue(tag, out TiffEntry? was) && IsApart(was) ? was : null);
        return WriteIn(old.Place, tags.ToTable(word, Locate, link));
    }

    /// <summary>In the tag's old type where they fit it, so that they fit its old place too.</summary>
    private void SetNumbers(TiffDirectory tags, int tag, long[] numbers)
    {
        int oldType = tags.Entries.TryGetValue(tag, out TiffEntry? entry) ? entry.Type : 0;
        bool fits = (oldType, numbers.Max()) is (TiffEntry.Short, <= ushort.MaxValue) or (TiffEntry.Long, <= uint.MaxValue);
        int widest = word == 8 ? TiffEntry.Long8 : TiffEntry.Long;
        tags.Set(tag, fits ? oldType : widest, numbers);
    }

    private long WriteValue(TiffEntry entry, TiffEntry? old)
    {
        if (old is not { At: not 0 })
        {
            return WriteIn(default, entry.Data);
        }

        if (entry.Data == old.Data || entry.Data.AsSpan().SequenceEqual(old.Data))
        {
            return old.At;
        }

        return WriteIn(skeleton.SharedValues.Contains(old.At) ? default : new(old.At, old.Data.Length), entry.Data);
    }

    private long WriteIn(ByteRange place, byte[] data)
    {
        long start = data.Length <= place.Length ? place.Start : DirectoryWriter.Addressable(End(), word);
        stream.WriteAt(start, data);
        return start;
    }
}
