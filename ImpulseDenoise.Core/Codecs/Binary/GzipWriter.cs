using System.IO.Compression;
using System.IO.Hashing;

namespace ImpulseDenoise.Codecs;

/// <summary>Packs one gzip member under a given header. It is complete once this is disposed.</summary>
internal sealed class GzipWriter : IDisposable
{
    private readonly Stream destination;
    private readonly DeflateStream deflater;
    private readonly Crc32 checksum = new();
    private long length;

    /// <param name="destination">Is left open.</param>
    /// <param name="header">That of the member which this one replaces, or <see cref="BareHeader"/>.</param>
    public GzipWriter(Stream destination, byte[] header)
    {
        this.destination = destination;
        destination.Append(header);
        deflater = new(destination, CompressionLevel.Optimal, leaveOpen: true);
    }

    /// <summary>A header with no name, date or operating system.</summary>
    public static byte[] BareHeader => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

    public static byte[] Pack(byte[] data)
    {
        using var packed = new MemoryStream();
        using (var writer = new GzipWriter(packed, BareHeader))
        {
            writer.Write(data, 0, data.Length);
        }

        return packed.ToArray();
    }

    public void Write(byte[] data, int offset, int count)
    {
        checksum.Append(data.AsSpan(offset, count));
        length += count;
        deflater.Write(data, offset, count);
    }

    public void Dispose()
    {
        deflater.Dispose();
        destination.Append([.. checksum.GetCurrentHash(), .. Bytes.Little(length, 4)]);
    }
}
