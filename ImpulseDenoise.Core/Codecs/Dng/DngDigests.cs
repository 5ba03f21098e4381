using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>The tags that are worked out from the stored codes. Adobe's programs call a file damaged if a digest does not fit.</summary>
[SuppressMessage("Security", "CA5351", Justification = "DNG lays down MD5, as a checksum.")]
internal static class DngDigests
{
    private const int DigestLength = 16;

    /// <summary>NewRawImageDigest is the digest of the digests of squares with this side.</summary>
    private const int Side = 256;

    /// <summary>Under a table no longer than this, it takes each code as one byte.</summary>
    private const int LongestByteTable = 256;

    private static readonly int[] Tags = [DngTag.RawImageDigest, DngTag.NewRawImageDigest, DngTag.RawDataUniqueId];

    public static IEnumerable<int> TagsIn(TiffDirectory first) => Tags.Where(tag => first.BytesOf(tag)?.Length == DigestLength);

    /// <summary>Whether the file's digests fit the codes that it was read with.</summary>
    public static bool Hold(DngContainer source) => TagsIn(source.Structure.First).Where(tag => tag != DngTag.RawDataUniqueId)
        .All(tag => source.Structure.First.BytesOf(tag)!.Has(ValueOf(tag, source, source.Codes)));

    /// <summary>What a tag must be for these codes.</summary>
    public static byte[] ValueOf(int tag, DngContainer source, Plane<ushort> codes)
    {
        if (tag == DngTag.NewRawImageDigest)
        {
            bool asBytes = source.Structure.Layout.Bits == 8
                || source.Linearization is { HasTable: true, TableLength: <= LongestByteTable };
            return Digest(Squares(codes).Select(square => Digest(Rows(codes, square, asBytes))));
        }

        // Programs cache what they develop under the unique ID, so other pixels need another.
        byte[] digest = Digest(Rows(codes, new(0, 0, codes.Width, codes.Height), asBytes: false));
        return tag == DngTag.RawImageDigest ? digest : Digest([source.Structure.First.BytesOf(tag)!, digest]);
    }

    private static IEnumerable<Area> Squares(Plane codes)
    {
        for (int y = 0; y < codes.Height; y += Side)
        {
            for (int x = 0; x < codes.Width; x += Side)
            {
                yield return new(x, y, Math.Min(Side, codes.Width - x), Math.Min(Side, codes.Height - y));
            }
        }
    }

    /// <summary>Codes of two bytes are little-endian, as they are in memory.</summary>
    private static IEnumerable<byte[]> Rows(Plane<ushort> codes, Area area, bool asBytes) => Enumerable.Range(area.Y, area.Height)
        .Select(y => asBytes
            ? Array.ConvertAll(codes.Row(y).Slice(area.X, area.Width).ToArray(), code => (byte)code)
            : codes.RowBytes(y).Slice(area.X * sizeof(ushort), area.Width * sizeof(ushort)).ToArray());

    private static byte[] Digest(IEnumerable<byte[]> pieces)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.MD5);
        foreach (byte[] piece in pieces)
        {
            hash.AppendData(piece);
        }

        return hash.GetHashAndReset();
    }
}
