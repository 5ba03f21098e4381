using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Codecs.Png;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Codecs.WebP;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class SignatureTests
{
    private static readonly byte[] Manifest = [.. "\0\0\0\0jumb\0\0\0\0jumdc2pa"u8];

    public static TheoryData<byte[]> SignedFiles =>
    [
        Png(new("caBX", Manifest)),
        Png(new("dSIG", [1])),
        [0xFF, 0xD8, .. new JpegSegment(JpegSegment.App11, Manifest).ToBytes(), .. Specimens.Files["jpeg grey"][2..]],
        [.. Specimens.Files["gif"][..^1], 0x21, 0xFF, 11, .. "C2PA_GIF"u8, 1, 0, 0, 0, 0x3B],
        RiffChunk.ToFile([.. RiffChunk.ReadAll(Specimens.Files["webp lossless"], RiffChunk.FileHeaderLength), new("C2PA", Manifest)]),
        Specimens.Tiff(TiffSpecimens.Gray(2, (Tag.C2paManifest, 1))),
        Specimens.Tiff(TiffSpecimens.Gray(2), new(bigEndian: false) { Entries = { [Tag.C2paManifest] = new(7, Manifest) } }),
        Pictures.Waves(2, 2).Carrying(new() { Xmp = [.. "dcterms:provenance=\"manifest.c2pa\""u8] }).Save(ImageFormat.Jpeg),
    ];

    [Theory]
    [MemberData(nameof(SignedFiles))]
    public void A_repair_says_that_it_breaks_the_signature(byte[] file) =>
        Assert.Contains(Signatures.Warning, Coding.Decode(file).WithPixel(0, 0, 0).Encode().Warnings);

    [Theory]
    [InlineData("prVt", true)]
    [InlineData("tIME", true)]
    [InlineData("prVT", false)]
    public void A_png_chunk_that_may_depend_on_the_pixels_is_left_out_by_name(string type, bool kept)
    {
        (byte[] file, IReadOnlyList<string> warnings) = Coding.Decode(Png(new(type, [1, 2, 3]))).WithPixel(0, 0, 9).Encode();
        Assert.Equal(kept, file.Includes(Bytes.Latin1.GetBytes(type)));
        Assert.Equal(kept ? 0 : 1, warnings.Count(warning => warning.Contains(type)));
    }

    private static byte[] Png(PngChunk chunk) => Specimens.Png(new(1, 1, 8, 0, false), [0, 5], chunk);
}
