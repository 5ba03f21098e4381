using System.Globalization;
using BitMiracle.LibTiff.Classic;
using ImpulseDenoise.Imaging;
using Library = BitMiracle.LibTiff.Classic.Tiff;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>LibTiff.NET, for the fax codings, old-style JPEG and subsampled YCbCr.</summary>
internal static class LibTiff
{
    static LibTiff() => Library.SetErrorHandler(new Complaints());

    public static void DecodeFax(TiffLayout layout, byte[] coded, int rows, byte[] raw)
    {
        TiffDirectory strip = FaxStrip(layout, rows);
        strip.Payloads[Tag.StripOffsets] = [coded];
        using Library tiff = Open(new MemoryStream(DirectoryWriter.ToBytes(strip)), "r");
        Complaints.Forget();
        int read = tiff.ReadEncodedStrip(0, raw, 0, raw.Length);
        Faults.Require(read == raw.Length && !Complaints.Heard, "its fax data is invalid or ends early");
    }

    public static byte[] EncodeFax(TiffLayout layout, byte[] raw)
    {
        using var file = new MemoryStream();
        using (Library tiff = Open(file, "w"))
        {
            TiffDirectory strip = FaxStrip(layout, raw.Length / layout.RowBytes);
            foreach (int tag in strip.Entries.Keys)
            {
                tiff.SetField((TiffTag)tag, (int)strip.Number(tag));
            }

            Faults.Require(tiff.WriteEncodedStrip(0, raw, raw.Length) == raw.Length, "a page cannot be fax coded");
        }

        TiffDirectory written = new DirectoryReader(file).Pages().First();
        return file.ReadAt(written.Number(Tag.StripOffsets), written.Number(Tag.StripByteCounts));
    }

    public static Frame DecodeLegacy(Stream stream, TiffLayout layout, int page, int word)
    {
        if (!layout.Tags.Has(Tag.SamplesPerPixel))
        {
            (stream, page) = (WithSampleCount(stream, layout, word), 0);
        }

        stream.Position = 0;
        using Library tiff = Open(stream, "r");
        var pixels = new int[layout.Width * layout.Height];
        bool found = tiff.SetDirectory((short)page);
        Complaints.Forget();

        // Asking for the file's own orientation leaves the pixels as stored.
        var asStored = (BitMiracle.LibTiff.Classic.Orientation)layout.Tags.Number(Tag.Orientation, 1);
        bool decoded = found && tiff.ReadRGBAImageOriented(layout.Width, layout.Height, pixels, asStored, true);
        Faults.Require(decoded && !Complaints.Heard, "a page cannot be decoded");
        return Frames.Of([.. Rgba.ToFrame([.. pixels.Select(pixel => (uint)pixel)], layout.Width).Color.Take(layout.Colors)], 8);
    }

    /// <summary>A copy of the file whose only page is this one, with the tag that some scanners leave out and the library needs.</summary>
    private static MemoryStream WithSampleCount(Stream stream, TiffLayout layout, int word)
    {
        TiffDirectory tags = layout.Tags.Copy();
        tags.SetShorts(Tag.SamplesPerPixel, layout.Samples);
        var copy = new MemoryStream();
        copy.Append(stream.ReadAt(0, stream.Length));
        copy.Append(tags.ToTable(word, (_, entry) => entry.At, link: 0));
        copy.WriteAt(word, Bytes.Of(stream.Length, word, tags.BigEndian));
        return copy;
    }

    private static Library Open(Stream stream, string mode) =>
        Library.ClientOpen("image", mode, stream, new BorrowedStream()) ?? throw Faults.Damaged("its tags are invalid");

    private static TiffDirectory FaxStrip(TiffLayout layout, int rows)
    {
        const int TwoDimensionalAndFillBits = 5;
        var strip = new TiffDirectory(bigEndian: false);
        strip.Set(Tag.Width, TiffEntry.Long, layout.ChunkWidth);
        strip.Set(Tag.Height, TiffEntry.Long, rows);
        strip.Set(Tag.RowsPerStrip, TiffEntry.Long, rows);
        strip.SetShorts(Tag.BitsPerSample, 1);
        strip.SetShorts(Tag.Compression, (int)layout.Compression);
        strip.SetShorts(Tag.Photometric, (int)Photometric.MinIsWhite);
        strip.SetShorts(Tag.PlanarConfiguration, 1);
        if (layout.Compression == Compression.Group3)
        {
            strip.Set(Tag.T4Options, TiffEntry.Long, layout.Tags.Number(Tag.T4Options) & TwoDimensionalAndFillBits);
        }

        return strip;
    }

    private sealed class BorrowedStream : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }

    /// <summary>The library has one handler for all threads. It reports bad rows there, and carries on.</summary>
    private sealed class Complaints : TiffErrorHandler
    {
        [ThreadStatic]
        private static bool heard;

        public static bool Heard => heard;

        public static void Forget() => heard = false;

        public override void ErrorHandler(Library tif, string method, string format, params object[] args) => heard = true;

        public override void WarningHandler(Library tif, string method, string format, params object[] args) =>
            heard |= tif?.GetField(TiffTag.COMPRESSION)?[0].ToInt() != (int)Compression.OldJpeg
                || string.Format(CultureInfo.InvariantCulture, format, args).Contains("Corrupt");
    }
}
