using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Png;

/// <summary>Planes to and from the compressed rows of IDAT and fdAT chunks.</summary>
internal static class PngPixels
{
    private const int BestDeflateRatio = 1032, ChunkBytes = 1 << 18;

    /// <summary>The strips on which compression is tried. Each is long enough to show what repeats within zlib's window.</summary>
    private const int Strips = 4, StripBytes = 1 << 14, FewestStripRows = 4;

    /// <summary>A trial pays only where it takes at most one row in so many.</summary>
    private const int RowsPerTried = 8;

    /// <summary><paramref name="hasSurplus"/> tells whether the data holds more than the rows.</summary>
    public static Plane[] Decode(PngHeader header, byte[] compressed, out bool hasSurplus, CancellationToken cancel)
    {
        double rawBytes = (double)header.Width * header.Height * header.Channels * header.Bits / 8;
        Faults.Require(rawBytes <= (double)compressed.Length * BestDeflateRatio, "it has too little data for its size");
        int maximum = header.ColorType == PngHeader.Indexed ? byte.MaxValue : (1 << header.Bits) - 1;
        Plane[] planes = SampleRows.Allocate(header.Channels, header.Width, header.Height, maximum);
        var rows = new SampleRows(planes, header.Bits);
        var source = new WatchedData(compressed);
        using var inflater = new BufferedStream(Zlib.Open(source), 1 << 16);
        foreach ((PixelRun first, int rowStep) in header.Passes())
        {
            var filters = new PngFilters(rows.ByteCount(first.Count), header.FilterStep);
            for (int y = first.Y; y < header.Height; y += rowStep)
            {
                cancel.ThrowIfCancellationRequested();
                inflater.Fill(filters.Row, PngFilters.Start - 1, filters.Samples.Length + 1);
                filters.Unfilter();
                rows.Unpack(filters.Samples, first with { Y = y });
                filters.Advance();
            }
        }

        hasSurplus = InflatesToMore(inflater) || !source.WasAllNeeded;
        return planes;
    }

    /// <summary>Compresses the header's height of rows from row <paramref name="top"/>, and hands them over in pieces.</summary>
    public static void Encode(PngHeader header, IReadOnlyList<Plane> planes, int top, Action<byte[]> emit, CancellationToken cancel)
    {
        var rows = new SampleRows(planes, header.Bits);
        bool filter = header.Bits >= 8 && header.ColorType != PngHeader.Indexed;
        int stripRows = Math.Max(FewestStripRows, StripBytes / rows.ByteCount(header.Width));
        bool runsOnly = filter && header.Height >= RowsPerTried * Strips * stripRows
            && ZlibWriter.RunsSuffice(() => FilteredStrips(header, rows, top, stripRows));
        using var compressed = new MemoryStream();
        using (var deflater = new ZlibWriter(compressed, runsOnly))
        {
            foreach ((PixelRun first, int rowStep) in header.Passes())
            {
                var filters = new PngFilters(rows.ByteCount(first.Count), header.FilterStep);
                for (int y = first.Y; y < header.Height; y += rowStep)
                {
                    cancel.ThrowIfCancellationRequested();
                    if (compressed.Length >= ChunkBytes)
                    {
                        emit(compressed.ToArray());
                        compressed.SetLength(0);
                    }

                    rows.Pack(filters.Samples, first with { Y = top + y });
                    deflater.Write(filter ? filters.Filter() : filters.Row, PngFilters.Start - 1, filters.Samples.Length + 1);
                    filters.Advance();
                }
            }
        }

        emit(compressed.ToArray());
    }

    private static byte[] FilteredStrips(PngHeader header, SampleRows rows, int top, int stripRows)
    {
        using var strips = new MemoryStream();
        var filters = new PngFilters(rows.ByteCount(header.Width), header.FilterStep);
        for (int strip = 0; strip < Strips; strip++)
        {
            int first = top + (header.Height / (Strips + 1) * (strip + 1));
            for (int y = first - 1; y < first + stripRows; y++)
            {
                rows.Pack(filters.Samples, new PixelRun(0, y, header.Width));
                strips.Write(filters.Filter(), PngFilters.Start, y < first ? 0 : filters.Samples.Length);
                filters.Advance();
            }
        }

        return strips.ToArray();
    }

    private static bool InflatesToMore(Stream inflater)
    {
        const int LongestPadding = 1 << 16;
        try
        {
            int count = 0, next;
            while ((next = inflater.ReadByte()) == 0 && count < LongestPadding)
            {
                count++;
            }

            return next >= 0;
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }

    /// <summary>An inflater does not say where its stream ended. It shows by whether it asks for the byte before the checksum.</summary>
    private sealed class WatchedData(byte[] data) : MemoryStream(data)
    {
        private readonly int lastByte = data.TrimmedLength() - Zlib.ChecksumLength - 1;

        public bool WasAllNeeded => Position > lastByte;

        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Position < lastByte ? (int)Math.Min(count, lastByte - Position) : count);
    }
}
