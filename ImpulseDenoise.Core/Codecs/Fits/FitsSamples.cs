using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Converts between the numbers that an image stores and planes of the values that they stand for.</summary>
internal sealed class FitsSamples
{
    /// <summary>The BZERO of unsigned 64-bit data. Adding it in a double would round small values away.</summary>
    private const double UnsignedLongZero = 9223372036854775808.0;

    private readonly FitsUnit unit;
    private readonly int start, bitpix, size;
    private readonly double zero, scale;
    private readonly long? blank;
    private readonly bool isUnsignedLong;

    /// <param name="source">The file, or the unpacked array of a tile-compressed image.</param>
    /// <param name="start">Where the array begins in that.</param>
    /// <param name="unit">The image.</param>
    public FitsSamples(byte[] source, int start, FitsUnit unit)
    {
        (Source, this.start, this.unit, bitpix, size) = (source, start, unit, unit.Bitpix, unit.SampleBytes);
        (zero, scale) = (unit.Header.Real("BZERO", 0), unit.Header.Real("BSCALE", 1));
        Faults.Require(scale != 0, "its BSCALE is 0");
        blank = bitpix > 0 ? unit.Header.Whole("BLANK") ?? unit.Header.Whole("ZBLANK") : null;
        isUnsignedLong = bitpix == 64 && zero == UnsignedLongZero && scale == 1;
        BitDepth = bitpix is 8 or 16 && scale == 1 && zero == Math.Floor(zero) && FitsUnsigned() ? bitpix : 32;
    }

    /// <summary>8 or 16 where every value is a whole number that fits; otherwise 32, which is floating point.</summary>
    public int BitDepth { get; }

    public byte[] Source { get; }

    private int PlaneLength => (int)(unit.Width * unit.Height);

    private int ArrayLength => (int)unit.ArrayLength;

    /// <summary>The stored array, and whatever pads it in the file.</summary>
    public byte[] CopyArray() => Source.Part(start, (int)Math.Min(unit.IsTiled ? ArrayLength : unit.End - start, Source.Length - start));

    /// <summary>Reads one plane, and flags its undefined samples in a mask that is made when the first is met.</summary>
    [MethodImpl(Jit.Hot)]
    public Plane Read(int index, ref Mask? undefined)
    {
        (int width, int height) = ((int)unit.Width, (int)unit.Height);
        Plane plane = BitDepth == 32
            ? new Plane<float>(width, height, new(float.NegativeInfinity, float.PositiveInfinity))
            : SampleRows.Allocate(1, width, height, (1 << BitDepth) - 1)[0];
        var row = new float[width];
        for (int y = 0, at = start + (index * PlaneLength * size); y < height; y++)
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

    /// <summary>Stores the samples that differ from the file's in a copy of the array. The rest keep every bit.</summary>
    [MethodImpl(Jit.Hot)]
    public void Write(Plane plane, int index, byte[] copy)
    {
        var row = new float[plane.Width];
        for (int y = 0, at = index * PlaneLength * size; y < plane.Height; y++)
        {
            plane.ReadRow(0, y, row);
            for (int x = 0; x < row.Length; x++, at += size)
            {
                float before = SampleAt(start + at);
                if (before != row[x] && !float.IsNaN(before))
                {
                    copy.Put(at, size, Stored(row[x]), bigEndian: true);
                }
            }
        }
    }

    /// <summary>How many numbers of a copy of the array differ from the file's.</summary>
    [MethodImpl(Jit.Hot)]
    public long CountChanges(byte[] copy)
    {
        long changed = 0;
        for (int at = 0, end = ArrayLength; at < end; at += size)
        {
            changed += FitsNumbers.ReadWhole(copy, at, size) == FitsNumbers.ReadWhole(Source, start + at, size) ? 0 : 1;
        }

        return changed;
    }

    /// <summary>The least and greatest finite value of the file's array, or of a copy of it.</summary>
    [MethodImpl(Jit.Hot)]
    public (double Least, double Most) Extremes(byte[]? copy = null)
    {
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int at = copy is null ? start : 0, end = at + ArrayLength; at < end; at += size)
        {
            double value = ValueAt(copy ?? Source, at);
            if (Math.Abs(value) <= double.MaxValue)
            {
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
            }
        }

        return (least, most);
    }

    [MethodImpl(Jit.Hot)]
    private bool FitsUnsigned()
    {
        int largest = (1 << bitpix) - 1;
        for (int at = start, end = at + ArrayLength; at < end; at += size)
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
    private float SampleAt(int at)
    {
        double value = ValueAt(Source, at);
        return Math.Abs(value) > float.MaxValue && !double.IsInfinity(value) ? float.NaN : (float)value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueAt(byte[] bytes, int at)
    {
        long stored = FitsNumbers.ReadWhole(bytes, at, size);
        if (stored == blank)
        {
            return double.NaN;
        }

        return isUnsignedLong ? unchecked((ulong)(stored ^ long.MinValue)) : zero + (scale * FitsNumbers.FromBits(stored, bitpix));
    }

    private long Stored(float sample)
    {
        double value = (sample - zero) / scale;
        if (bitpix < 0)
        {
            return FitsNumbers.FloatBits(value, bitpix);
        }

        long most = bitpix == 8 ? byte.MaxValue : long.MaxValue >> (64 - bitpix), least = bitpix == 8 ? 0 : ~most;
        long stored = isUnsignedLong && sample < UnsignedLongZero
            ? FitsNumbers.Nearest(sample, 0, most) + long.MinValue
            : FitsNumbers.Nearest(value, least, most);

        // A repair must not spell "undefined".
        return stored == blank ? stored + (stored == most ? -1 : 1) : stored;
    }
}
