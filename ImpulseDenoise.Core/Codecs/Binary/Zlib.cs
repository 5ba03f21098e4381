using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs;

/// <summary>The zlib wrapper around the runtime's deflate, which .NET Framework offers only bare.</summary>
internal static class Zlib
{
    public const int ChecksumLength = 4;

    private const int LargestMetadata = 64 << 20;

    public static Stream Open(byte[] data, int start = 0) => Open(new MemoryStream(data, start, data.Length - start));

    public static Stream Open(Stream source)
    {
        const int DeflateMethod = 8, PresetDictionary = 32, HeaderModulus = 31;
        int method = source.ReadByte(), flags = source.ReadByte();
        Faults.Require(
            flags >= 0 && (method & 15) == DeflateMethod && (flags & PresetDictionary) == 0 && ((method << 8) | flags) % HeaderModulus == 0,
            "its compressed data has no valid header");
        return new DeflateStream(source, CompressionMode.Decompress);
    }

    /// <summary>Inflates <paramref name="count"/> bytes and verifies the checksum, which also covers any padding after them.</summary>
    /// <returns>How many bytes of the data the stream takes.</returns>
    public static int Inflate(byte[] data, byte[] destination, int count)
    {
        using Stream inflater = Open(data);
        inflater.Fill(destination, 0, count);
        uint checksum = Adler(1, destination.AsSpan(0, count));
        var padding = new byte[512];
        for (int read, total = 0; total < LargestMetadata && (read = inflater.Read(padding, 0, padding.Length)) > 0; total += read)
        {
            checksum = Adler(checksum, padding.AsSpan(0, read));
        }

        int checksumAt = data.AsSpan().LastIndexOf(Bytes.Big(checksum, ChecksumLength));
        Faults.Require(checksumAt >= 0, "its compressed data fails its checksum");
        return checksumAt + ChecksumLength;
    }

    /// <summary>Inflates a profile or a text, whose size is not declared.</summary>
    public static byte[] InflateMetadata(byte[] data, int start)
    {
        using Stream inflater = Open(data, start);
        using var result = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int read; (read = inflater.Read(buffer, 0, buffer.Length)) > 0;)
        {
            result.Write(buffer, 0, read);
            Faults.Require(result.Length <= LargestMetadata, "its metadata is implausibly large");
        }

        return result.ToArray();
    }

    public static byte[] Deflate(byte[] data, int count, bool runsOnly = false)
    {
        using var result = new MemoryStream();
        using (var writer = new ZlibWriter(result, runsOnly))
        {
            writer.Write(data, 0, count);
        }

        return result.ToArray();
    }

    [MethodImpl(Jit.Hot)]
    public static uint Adler(uint checksum, ReadOnlySpan<byte> data)
    {
        const int Modulus = 65521, LongestRunWithoutOverflow = 5552;
        uint low = checksum & 0xFFFF, high = checksum >> 16;
        for (int start = 0; start < data.Length; start += LongestRunWithoutOverflow)
        {
            foreach (byte value in data.Slice(start, Math.Min(LongestRunWithoutOverflow, data.Length - start)))
            {
                low += value;
                high += low;
            }

            low %= Modulus;
            high %= Modulus;
        }

        return (high << 16) | low;
    }
}
