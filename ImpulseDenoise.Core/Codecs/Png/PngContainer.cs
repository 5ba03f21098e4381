using System.Text;

namespace ImpulseDenoise.Codecs.Png;

/// <summary>A PNG's chunks in their order, with one empty IDAT where the pixels go.</summary>
internal sealed record PngContainer(PngHeader Header, IReadOnlyList<PngChunk> Chunks) : Container
{
    private const string XmpKey = "XML:com.adobe.xmp";
    private const int SrgbGamma = 45455, GammaTolerance = 10;

    /// <summary>Whether the first picture is only a stand-in for viewers that cannot animate.</summary>
    public bool HasPoster { get; init; }

    /// <summary>The data of the IEND chunk, which should have none.</summary>
    public byte[] Closing { get; init; } = [];

    /// <summary>Whatever follows the last chunk.</summary>
    public byte[] Trailer { get; init; } = [];

    /// <summary>An opaque pixel cannot have the colour that marks transparency.</summary>
    public override bool RoundsSamples => Find("tRNS") is not null;

    public override bool IsSigned =>
        Chunks.Any(chunk => chunk.Type is "caBX" or "dSIG" || (chunk.Type is "iTXt" or "seAl" && Signatures.AreNamedIn(chunk.Data)));

    public static PngChunk PixelsMark => new("IDAT", []);

    public static IEnumerable<PngChunk> ChunksFor(Metadata metadata)
    {
        if (metadata.Icc is { } icc)
        {
            yield return new("iCCP", [.. "ICC profile\0\0"u8, .. Zlib.Deflate(icc, icc.Length)]);
        }

        if (metadata.Resolution is { } resolution)
        {
            (long x, long y) = resolution.Per(Resolution.InchesPerMetre);
            yield return new("pHYs", [.. Bytes.Big(x, 4), .. Bytes.Big(y, 4), (byte)(resolution.IsAbsolute ? 1 : 0)]);
        }

        if (metadata.Exif is { } exif)
        {
            yield return new("eXIf", exif);
        }

        if (metadata.Xmp is { } xmp)
        {
            yield return InternationalText(XmpKey, xmp);
        }

        foreach ((string key, string value) in metadata.Texts)
        {
            yield return value.All(letter => letter is '\n' or (>= ' ' and <= '~'))
                ? new("tEXt", Bytes.Latin1.GetBytes($"{key}\0{value}"))
                : InternationalText(key, Encoding.UTF8.GetBytes(value));
        }

        yield return PixelsMark;
    }

    public byte[]? Find(string type) => Chunks.FirstOrDefault(chunk => chunk.Type == type)?.Data;

    public override Metadata Describe()
    {
        Metadata metadata = Metadata.None.WithTrailer(Closing).WithTrailer(Trailer);
        foreach (PngChunk chunk in Chunks)
        {
            try
            {
                metadata = Add(metadata, chunk);
            }
            catch (Exception error)
                when (error is ImageFileException or InvalidDataException or ArgumentException or IndexOutOfRangeException)
            {
                metadata = metadata.WithUntranslatable($"the unreadable {Faults.Printable(chunk.Type)} chunk");
            }
        }

        return metadata;
    }

    private static PngChunk InternationalText(string key, byte[] text) =>
        new("iTXt", [.. Bytes.Latin1.GetBytes(key), 0, 0, 0, 0, 0, .. text]);

    private static Metadata Add(Metadata metadata, PngChunk chunk)
    {
        byte[] data = chunk.Data;
        int After(int start) => Array.IndexOf(data, (byte)0, start) + 1;
        int body = After(0);
        string Key() => Bytes.Latin1.GetString(data, 0, body - 1);
        switch (chunk.Type)
        {
            case "IDAT" or "PLTE" or "tRNS" or "sRGB":
            case "gAMA" when Math.Abs(data.U32(0, true) - SrgbGamma) < GammaTolerance:
                return metadata;
            case "pHYs":
                double? unit = data[8] == 1 ? Resolution.InchesPerMetre : null;
                return metadata with { Resolution = Resolution.Of(data.U32(0, true), data.U32(4, true), unit) };
            case "iCCP":
                return metadata with { Icc = Zlib.InflateMetadata(data, body + 1) };
            case "eXIf":
                return metadata with { Exif = Tiff.Exif.WithoutPrefix(data) };
            case "tEXt" or "zTXt":
                byte[] latin = chunk.Type == "tEXt" ? data.From(body) : Zlib.InflateMetadata(data, body + 1);
                return metadata.WithText(Key(), Bytes.Latin1.GetString(latin));
            case "iTXt":
                int start = After(After(body + 2));
                byte[] text = data[body] == 0 ? data.From(start) : Zlib.InflateMetadata(data, start);
                return Key() == XmpKey ? metadata with { Xmp = text } : metadata.WithText(Key(), text.Text());
            default:
                return metadata.WithUntranslatable($"the PNG {Faults.Printable(chunk.Type)} chunk");
        }
    }
}
