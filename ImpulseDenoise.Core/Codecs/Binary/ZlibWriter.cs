using System.IO.Compression;

namespace ImpulseDenoise.Codecs;

/// <summary>Compresses to a stream, which is complete once this is disposed.</summary>
internal sealed class ZlibWriter : IDisposable
{
    /// <summary>On photographs this takes as little as half the time of the default level, for a file at most 3% larger.</summary>
    private const int Level = 4;

    /// <summary>Numbered levels arrived in .NET 9, after the version that this is compiled against.</summary>
    private static readonly Type? OptionsType = typeof(DeflateStream).Assembly.GetType("System.IO.Compression.ZLibCompressionOptions");

    private readonly Stream destination;
    private readonly DeflateStream deflater;
    private uint checksum = 1;

    public ZlibWriter(Stream destination)
    {
        this.destination = destination;
        destination.Append([0x78, 0x5E]);
        if (OptionsType is null)
        {
            deflater = new DeflateStream(destination, CompressionLevel.Optimal, leaveOpen: true);
            return;
        }

        object? options = Activator.CreateInstance(OptionsType);
        OptionsType.GetProperty(nameof(CompressionLevel))!.SetValue(options, Level);
        deflater = (DeflateStream)Activator.CreateInstance(typeof(DeflateStream), destination, options, true)!;
    }

    public void Write(byte[] data, int offset, int count)
    {
        checksum = Zlib.Adler(checksum, data.AsSpan(offset, count));
        deflater.Write(data, offset, count);
    }

    public void Dispose()
    {
        deflater.Dispose();
        destination.Append(Bytes.Big(checksum, Zlib.ChecksumLength));
    }
}
