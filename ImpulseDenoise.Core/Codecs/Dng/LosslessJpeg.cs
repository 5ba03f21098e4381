using System.Runtime.CompilerServices;
using ImpulseDenoise.Codecs.Jpeg;
using static ImpulseDenoise.Codecs.Dng.LosslessJpegHeader;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>
/// One strip or tile in lossless JPEG. Each sample is coded as its difference from a prediction: first how many bits that takes, by a
/// Huffman code, and then those bits.
/// </summary>
internal sealed class LosslessJpeg
{
    /// <summary>The size of the one difference that takes 16 bits. The standard leaves those bits out, but DNG 1.0 did not.</summary>
    private const int LargestSize = 16;

    private const byte FirstRestart = 0xD0;
    private const int RestartMarkers = 8;

    /// <summary>Encoders flush a word or two after the last sample. More than that means that the data was misread.</summary>
    private const int MostSurplusBytes = 8;

    private readonly LosslessJpegHeader header;
    private readonly bool isEarly;

    /// <summary>The end marker, and whatever follows it.</summary>
    private readonly byte[] ending;

    /// <param name="data">The strip or tile.</param>
    /// <param name="isEarly">Whether the file is DNG 1.0.</param>
    public LosslessJpeg(byte[] data, bool isEarly)
    {
        (header, this.isEarly) = (new(data), isEarly);
        long count = (long)header.Rows * header.RowLength;
        Faults.Require(count <= 8L * data.Length, "a strip or tile is too short for its pixels");
        Samples = new ushort[count];
        int at = header.Length;
        for (int top = 0, interval = 0; top < header.Rows; top += header.RowsPerInterval, interval++)
        {
            if (interval > 0)
            {
                Faults.Require(data.Has(RestartBefore(interval), at), "its lossless JPEG data lacks a restart marker");
                at += 2;
            }

            Decode(Unstuff(data, ref at), top);
        }

        ending = data.From(at);
    }

    /// <summary>In the order of the stream, which is that of the strip or tile whatever shape the JPEG gives them.</summary>
    public ushort[] Samples { get; }

    public int Precision => header.Precision;

    /// <summary>Codes <see cref="Samples"/> as they are now, with the same shape and predictor, and Huffman tables made for them.</summary>
    public byte[] Encode()
    {
        short[] differences = Differences();
        Dictionary<int, HuffmanTable> tables = TablesFor(differences);
        var codes = new (uint Code, int Length)[header.Components, LargestSize + 1];
        for (int component = 0; component < header.Components; component++)
        {
            foreach ((int size, int code, int length) in tables[header.TableNumbers[component]].Codes())
            {
                codes[component, size] = ((uint)code, length);
            }
        }

        List<byte> coded = [.. header.With(tables)];
        for (int top = 0, interval = 0; top < header.Rows; top += header.RowsPerInterval, interval++)
        {
            int rows = Math.Min(header.RowsPerInterval, header.Rows - top);
            coded.AddRange(interval > 0 ? RestartBefore(interval) : []);
            Stuff(Encode(differences.AsSpan(top * header.RowLength, rows * header.RowLength), codes), coded);
        }

        return [.. coded, .. ending];
    }

    private static byte[] RestartBefore(int interval) => [MarkerStart, (byte)(FirstRestart + ((interval - 1) % RestartMarkers))];

    /// <summary>The data up to the next marker, without the 0 that follows each FF in it.</summary>
    [MethodImpl(Jit.Hot)]
    private static byte[] Unstuff(byte[] data, ref int at)
    {
        using var plain = new MemoryStream();
        while (true)
        {
            int next = Array.IndexOf(data, MarkerStart, at);
            bool isData = next >= 0 && next + 1 < data.Length && data[next + 1] == 0;
            int end = next < 0 ? data.Length : next;
            plain.Write(data, at, end - at + (isData ? 1 : 0));
            at = end + (isData ? 2 : 0);
            if (!isData)
            {
                return plain.ToArray();
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Stuff(byte[] plain, List<byte> coded)
    {
        foreach (byte value in plain)
        {
            coded.Add(value);
            if (value == MarkerStart)
            {
                coded.Add(0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SizeOf(int difference)
    {
        int size = 0;
        for (int rest = Math.Abs(difference); rest > 0; rest >>= 1)
        {
            size++;
        }

        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BitsAfter(int size) => size == LargestSize && !isEarly ? 0 : size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Predict(int index, int x, bool isTopRow)
    {
        (int step, int above) = (header.Components, index - header.RowLength);
        if (x < step)
        {
            return isTopRow ? 1 << (header.Precision - 1) : Samples[above];
        }

        int left = Samples[index - step];
        if (isTopRow || header.Predictor == 1)
        {
            return left;
        }

        (int up, int corner) = (Samples[above], Samples[above - step]);
        return header.Predictor switch
        {
            2 => up,
            3 => corner,
            4 => left + up - corner,
            5 => left + ((up - corner) >> 1),
            6 => up + ((left - corner) >> 1),
            _ => (left + up) >> 1,
        };
    }

    [MethodImpl(Jit.Hot)]
    private void Decode(byte[] interval, int top)
    {
        var bits = new BitReader(interval);
        HuffmanTable[] tables = [.. Enumerable.Range(0, header.Components).Select(header.TableOf)];
        int allBits = 0;
        for (int y = top, index = top * header.RowLength; y < Math.Min(top + header.RowsPerInterval, header.Rows); y++)
        {
            for (int x = 0, component = 0; x < header.RowLength; x++, index++)
            {
                int found = tables[component].Find((int)bits.Peek(HuffmanTable.LongestCode)), size = found & byte.MaxValue;
                Faults.Require(size <= LargestSize, "a Huffman table is invalid");
                bits.Skip(found >> 8);

                // Bits that begin with 0 stand for a negative difference.
                int value = (int)bits.Read(BitsAfter(size));
                int difference = BitsAfter(size) < size ? short.MinValue : value - (2 * value < 1 << size ? (1 << size) - 1 : 0);
                allBits |= Samples[index] = (ushort)(Predict(index, x, y == top) + difference);
                component = component + 1 == tables.Length ? 0 : component + 1;
            }
        }

        Faults.Require(allBits >> header.Precision == 0, "its lossless JPEG data decodes to values out of range");
        Faults.Require(interval.IsBlank(bits.BytesTaken + MostSurplusBytes), "its lossless JPEG data is longer than its picture");
    }

    /// <summary>Differences wrap around at 16 bits.</summary>
    [MethodImpl(Jit.Hot)]
    private short[] Differences()
    {
        var differences = new short[Samples.Length];
        for (int y = 0, index = 0; y < header.Rows; y++)
        {
            bool isTopRow = y % header.RowsPerInterval == 0;
            for (int x = 0; x < header.RowLength; x++, index++)
            {
                differences[index] = (short)(Samples[index] - Predict(index, x, isTopRow));
            }
        }

        return differences;
    }

    [MethodImpl(Jit.Hot)]
    private Dictionary<int, HuffmanTable> TablesFor(short[] differences)
    {
        Dictionary<int, long[]> counts = header.TableNumbers.Distinct().ToDictionary(number => number, _ => new long[LargestSize + 1]);
        for (int component = 0; component < header.Components; component++)
        {
            long[] sizes = counts[header.TableNumbers[component]];
            for (int index = component; index < differences.Length; index += header.Components)
            {
                sizes[SizeOf(differences[index])]++;
            }
        }

        return counts.ToDictionary(table => table.Key, table => HuffmanTable.Optimal(table.Value));
    }

    [MethodImpl(Jit.Hot)]
    private byte[] Encode(ReadOnlySpan<short> differences, (uint Code, int Length)[,] codes)
    {
        var bits = new BitWriter();
        int component = 0;
        foreach (int difference in differences)
        {
            int size = SizeOf(difference);
            (uint code, int length) = codes[component, size];
            bits.Write(code, length);
            bits.Write((uint)(difference < 0 ? difference - 1 : difference), BitsAfter(size));
            component = component + 1 == header.Components ? 0 : component + 1;
        }

        return bits.ToArray(padWithOnes: true);
    }
}
