using System.IO.Compression;
using System.Reflection;

namespace ImpulseDenoise.Codecs;

/// <summary>Compresses to a stream, which is complete once this is disposed.</summary>
internal sealed class ZlibWriter : IDisposable
{
    /// <summary>On photographs this takes as little as half the time of the default level, for a file at most 3% larger.</summary>
    private const int Level = 4;

    /// <summary>zlib's number for the strategy that looks for runs of one byte and no other repeats.</summary>
    private const int RunLength = 3;

    /// <summary>How much larger a stream may be for taking under half the time.</summary>
    private const double ToleratedGrowth = 1.05;

    /// <summary>A sample that shrinks further is mostly blank, and says nothing of the rest.</summary>
    private const double LeastGrainyShare = 0.2;

    /// <summary>Numbered levels arrived in .NET 9, after the version that this is compiled against.</summary>
    private static readonly Type? OptionsType = typeof(DeflateStream).Assembly.GetType("System.IO.Compression.ZLibCompressionOptions");

    private readonly Stream destination;
    private readonly DeflateStream deflater;
    private uint checksum = 1;

    /// <param name="destination">Is left open.</param>
    /// <param name="runsOnly">See <see cref="RunsSuffice"/>.</param>
    public ZlibWriter(Stream destination, bool runsOnly = false)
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
        if (runsOnly)
        {
            PropertyInfo strategy = OptionsType.GetProperty("CompressionStrategy")!;
            strategy.SetValue(options, Enum.ToObject(strategy.PropertyType, RunLength));
        }

        deflater = (DeflateStream)Activator.CreateInstance(typeof(DeflateStream), destination, options, true)!;
    }

    /// <summary>Whether data like the sample, the grain of a photograph say, has too few repeats to be worth searching for them.</summary>
    public static bool RunsSuffice(Func<byte[]> takeSample)
    {
        if (OptionsType is null)
        {
            return false;
        }

        byte[] sample = takeSample();
        int Size(bool runsOnly) => Zlib.Deflate(sample, sample.Length, runsOnly).Length;
        int searched = Size(runsOnly: false);
        return searched >= LeastGrainyShare * sample.Length && Size(runsOnly: true) <= ToleratedGrowth * searched;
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
