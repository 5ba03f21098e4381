using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Undo;

/// <summary>Compares all of two files but their colours: tags, transparency, text layers and so on. They are of one format.</summary>
internal sealed class Surroundings(RasterImage original, RasterImage present, CancellationToken cancellation)
{
    // Any quality will do: it makes a lossy writer code the pixels afresh, so that only the metadata can differ.
    private const int FreshQuality = 90;

    private const int FitsCardLength = 80;

    // The cards that a repair adds or renews, the first with the name of its release, and the blank ones that make room for them.
    private static readonly string[] OwnFitsCards = ["HISTORY ImpulseDenoise ", "CHECKSUM=", "DATASUM =", new(' ', FitsCardLength)];

    // Every release begins a PNG's pixels so. Other programs declare another level of compression, as a rule.
    private static readonly byte[] OwnZlibHeader = [0x78, 0x5E];

    private static readonly Regex PdfObject = new(@"(?s)(?<![0-9])([0-9]+)\s+[0-9]+\s+obj\b(.*?)endobj");

    private static readonly Regex PdfSymbols = new(@"/JBIG2Globals\s+([0-9]+)");

    // Pictures, lengths, and the index of the objects' places.
    private static readonly Regex PdfPartOfRepair = new(@"(?s)^\s*[0-9]*\s*$|^(?:(?!stream).)*?/(Subtype\s*/Image|XRef|Linearized)\b");

    private readonly ImageFormat _format = ImageCodec.SourceFormat(present)!.Value;

    public bool AreAlike()
    {
        if (_format == ImageFormat.Pdf)
        {
            string before = TextOf(original);
            HashSet<string> symbols = [.. PdfSymbols.Matches(before).Cast<Match>().Select(match => match.Groups[1].Value)];
            return PdfObjectsIn(before, symbols).SequenceEqual(PdfObjectsIn(TextOf(present), symbols));
        }

        if (_format == ImageFormat.Png && !IsOwnPng())
        {
            return false;
        }

        // Given the same colours, this release writes two files alike unless something else in them differs, whichever wrote them.
        RasterImage recoloured = original.With([.. original.Frames.Zip(present.Frames, (old, now) => old with { Color = now.Color })]);
        (string Checksum, int Losses) expected = Encode(recoloured), actual = Encode(present);
        return expected.Checksum == actual.Checksum && actual.Losses <= expected.Losses;
    }

    // A repair copies every other object of a PDF byte for byte. Only the symbols that JBIG2 pictures shared may be emptied.
    private static IEnumerable<string> PdfObjectsIn(string pdf, HashSet<string> symbols) => PdfObject.Matches(pdf).Cast<Match>()
        .Where(match => !symbols.Contains(match.Groups[1].Value))
        .Select(match => match.Groups[2].Value)
        .Where(body => !PdfPartOfRepair.IsMatch(body));

    private static string TextOf(RasterImage file) =>
        Encoding.GetEncoding("iso-8859-1").GetString(File.ReadAllBytes(LongPath.Of(file.Path!)));

    private static byte[] WithoutOwnCards(byte[] fits)
    {
        using var rest = new MemoryStream();
        for (int start = 0; start < fits.Length; start += FitsCardLength)
        {
            int length = Math.Min(FitsCardLength, fits.Length - start);
            string card = Encoding.ASCII.GetString(fits, start, length);
            if (!OwnFitsCards.Any(own => card.StartsWith(own, StringComparison.Ordinal)))
            {
                rest.Write(fits, start, length);
            }
        }

        return rest.ToArray();
    }

    // A TIFF is written back with its parts where they were, but release 0.1 laid each one out afresh.
    private static Frame WithoutLayout(Frame frame)
    {
        if (frame.Traits is not PageTraits { Container: TiffContainer tiff } traits)
        {
            return frame;
        }

        var afresh = new PageTraits(traits.Format, frame, tiff with { Skeleton = null }, traits.Palette, traits.Timing)
        {
            Losses = traits.Losses,
        };
        return frame with { Traits = afresh };
    }

    private bool IsOwnPng()
    {
        const int Signature = 8;
        const int LengthAndName = 8;
        const int ChunkOverhead = 12;
        byte[] png = File.ReadAllBytes(LongPath.Of(present.Path!));
        for (long at = Signature; at + ChunkOverhead <= png.Length;)
        {
            ReadOnlySpan<byte> chunk = png.AsSpan((int)at);
            if (chunk.Slice(sizeof(uint)).StartsWith("IDAT"u8))
            {
                return chunk.Slice(LengthAndName).StartsWith(OwnZlibHeader);
            }

            at += ChunkOverhead + BinaryPrimitives.ReadUInt32BigEndian(chunk);
        }

        return false;
    }

    private (string Checksum, int Losses) Encode(RasterImage image)
    {
        using var stream = new MemoryStream();
        int? quality = ImageCodec.IsLossy(present, _format, null) ? FreshQuality : null;
        int losses = ImageCodec.Encode(image.With([.. image.Frames.Select(WithoutLayout)]), stream, _format, quality, cancellation).Count;
        return (_format == ImageFormat.Fits ? Checksum.Of(WithoutOwnCards(stream.ToArray())) : Checksum.Of(stream), losses);
    }
}
