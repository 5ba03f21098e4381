using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Converts between the numbers that an image stores and planes of the values that they stand for.</summary>
internal sealed class FitsSamples
{
    /// <summary>The BZERO of unsigned 64-bit data. Adding it in a double would round small values away.</summary>
    private const double UnsignedLongZero = 9223372036854775808.0;

    private readonly byte[] file;
    private readonly FitsUnit unit;
    private readonly int bitpix, size;
    private readonly double zero, scale;
    private readonly long? blank;
    private readonly bool isUnsignedLong;

    public FitsSamples(byte[] file, FitsUnit unit)
    {
        (this.file, this.unit, bitpix, size) = (file, unit, unit.Bitpix, unit.SampleBytes);
        (zero, scale) = (unit.Header.Real("BZERO", 0), unit.Header.Real("BSCALE", 1));
        Faults.Require(scale != 0, "its BSCALE is 0");
        blank = bitpix > 0 ? unit.Header.Whole("BLANK") : null;
        isUnsignedLong = bitpix == 64 && zero == UnsignedLongZero && scale == 1;
        BitDepth = bitpix is 8 or 16 && scale == 1 && zero == Math.Floor(zero) && FitsUnsigned() ? bitpix : 32;
    }

    /// <summary>8 or 16 where every value is a whole number that fits; otherwise 32, which is floating point.</summary>
    public int BitDepth { get; }

    private int PlaneLength => (int)(unit.Width * unit.Height);

    /// <summary>Reads one plane, and flags its undefined samples in a mask that is made when the first is met.</summary>
    [MethodImpl(Jit.Hot)]
    public Plane Read(int index, ref Mask? undefined)
    {
        (int width, int height) = ((int)unit.Width, (int)unit.Height);
        Plane plane = BitDepth == 32
            ? new Plane<float>(width, height, new(float.NegativeInfinity, float.PositiveInfinity))
            : SampleRows.Allocate(1, width, height, (1 << BitDepth) - 1)[0];
        var row = new float[width];
        for (int y = 0, at = (int)unit.DataStart + (index * PlaneLength * size); y < height; y++)
        {
            for (int x = 0; x < width; x++, at += size)
            {
                row[x] = SampleAt(at);
                if (float.IsNaN(row[x]))
                {
                    (undefined ??= new(width, height))[x, y] = true;
                    row[x] = BitDepth == 32 ? float.NaN : 0;
                }
            }

            plane.WriteRow(0, y, row);
        }

        return plane;
    }

    /// <summary>Stores the samples that differ from the file's in a copy of the data, and counts them. The rest keep every bit.</summary>
    [MethodImpl(Jit.Hot)]
    public long Write(Plane plane, int index, byte[] data)
    {
        long changed = 0;
        var row = new float[plane.Width];
        for (int y = 0, at = index * PlaneLength * size, start = (int)unit.DataStart; y < plane.Height; y++)
        {
            plane.ReadRow(0, y, row);
            for (int x = 0; x < row.Length; x++, at += size)
            {
                float before = SampleAt(start + at);
                if (before != row[x] && !float.IsNaN(before))
                {
                    data.Put(at, size, Stored(row[x]), bigEndian: true);
                    changed++;
                }
            }
        }

        return changed;
    }

    [MethodImpl(Jit.Hot)]
    private bool FitsUnsigned()
    {
        int largest = (1 << bitpix) - 1;
        for (int at = (int)unit.DataStart, end = at + (int)unit.DataLength; at < end; at += size)
        {
            float sample = SampleAt(at);
            if (sample < 0 || sample > largest)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>NaN for BLANK, and for a number too large for a float, which must not pass for a broken one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe float SampleAt(int at)
    {
        long stored = size switch
        {
            1 => file[at],
            2 => BinaryPrimitives.ReadInt16BigEndian(file.AsSpan(at)),
            4 => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(at)),
            _ => BinaryPrimitives.ReadInt64BigEndian(file.AsSpan(at)),
        };
        int word = (int)stored;
        double value = bitpix switch
        {
            -32 => zero + (scale * *(float*)&word),
            -64 => zero + (scale * BitConverter.Int64BitsToDouble(stored)),
            _ when stored == blank => double.NaN,
            _ when isUnsignedLong => unchecked((ulong)(stored ^ long.MinValue)),
            _ => zero + (scale * stored),
        };
        return Math.Abs(value) > float.MaxValue && !double.IsInfinity(value) ? float.NaN : (float)value;
    }

    private unsafe long Stored(float sample)
    {
        double value = (sample - zero) / scale;
        float single = (float)value;
        if (bitpix < 0)
        {
            return bitpix == -32 ? *(int*)&single : BitConverter.DoubleToInt64Bits(value);
        }

        long most = bitpix == 8 ? byte.MaxValue : long.MaxValue >> (64 - bitpix), least = bitpix == 8 ? 0 : ~most;
        long stored = isUnsignedLong && sample < UnsignedLongZero
            ? Nearest(sample, 0, most) + long.MinValue
            : Nearest(value, least, most);

        // A repair must not spell "undefined".
        return stored == blank ? stored + (stored == most ? -1 : 1) : stored;
    }

    private static long Nearest(double value, long least, long most)
    {
        if (value >= most)
        {
            return most;
        }

        return value > least ? (long)Math.Round(value) : least;
    }
}
