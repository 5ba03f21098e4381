namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Copies a file with some ranges replaced, where a replacement may have to say where other things end up.</summary>
internal sealed class Splice(Stream source)
{
    private readonly List<Cut> cuts = [];
    private long[] ends = [], growth = [];

    /// <summary>Replaces a range with bytes that wait in another stream.</summary>
    public void Replace(long start, long end, Stream store, long offset, long length) =>
        cuts.Add(new(start, end, null, store, offset) { Length = length });

    /// <summary>Replaces a range with bytes that may call <see cref="Moved"/>, and that spaces may precede.</summary>
    public void Replace(long start, long end, Func<byte[]> make) => cuts.Add(new(start, end, make, null, 0));

    /// <summary>Where a byte of the source is in the copy.</summary>
    public long Moved(long offset)
    {
        int found = Array.BinarySearch(ends, offset), before = found >= 0 ? found : ~found - 1;
        return before < 0 ? offset : offset + growth[before];
    }

    public void Write(Stream output, CancellationToken cancel)
    {
        cuts.Sort((one, other) => one.Start.CompareTo(other.Start));
        Faults.Require(cuts.Zip(cuts.Skip(1), (one, next) => one.End <= next.Start).All(apart => apart), "its parts overlap");
        ends = [.. cuts.Select(cut => cut.End)];

        // Lengths depend on offsets and offsets on lengths. Room is only ever added, so the two settle.
        for (bool grew = true; grew;)
        {
            cancel.ThrowIfCancellationRequested();
            long total = 0;
            growth = [.. cuts.Select(cut => total += cut.Length - (cut.End - cut.Start))];
            grew = false;
            foreach (Cut cut in cuts)
            {
                grew |= cut.Grow();
            }
        }

        long copied = 0;
        var buffer = new byte[1 << 16];
        foreach (Cut cut in cuts)
        {
            Copy(source, copied, cut.Start - copied);
            if (cut.Store is null)
            {
                output.Append([.. Enumerable.Repeat((byte)' ', (int)cut.Length - cut.Made.Length), .. cut.Made]);
            }
            else
            {
                Copy(cut.Store, cut.Offset, cut.Length);
            }

            copied = cut.End;
        }

        Copy(source, copied, source.Length - copied);

        void Copy(Stream from, long offset, long length)
        {
            from.Position = offset;
            for (int count; length > 0; length -= count)
            {
                cancel.ThrowIfCancellationRequested();
                count = (int)Math.Min(length, buffer.Length);
                from.Fill(buffer, 0, count);
                output.Write(buffer, 0, count);
            }
        }
    }

    private sealed record Cut(long Start, long End, Func<byte[]>? Make, Stream? Store, long Offset)
    {
        public long Length { get; set; }

        public byte[] Made { get; private set; } = [];

        /// <summary>Makes the bytes anew, and says whether they needed more room.</summary>
        public bool Grow()
        {
            Made = Make?.Invoke() ?? [];
            bool grows = Made.Length > Length;
            Length = Math.Max(Length, Made.Length);
            return grows;
        }
    }
}
