using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Stages.Biharmonic;

/// <summary>One plane under repair.</summary>
internal sealed class Layer
{
    private const int Block = sizeof(ulong);

    private readonly Mask _flagged;

    public Layer(Plane source, Mask flagged, ParallelOptions work)
    {
        Source = source;
        _flagged = flagged;
        Unknown = source is Plane<float> floats ? WithNonFinite(floats, flagged) : flagged;
        Result = flagged.Any() ? source.Clone() : source;
        if (HasFullBlock(Unknown))
        {
            Coarse = SolveAtHalfSize(work);
        }
    }

    public Plane Source { get; }

    public Plane Result { get; }

    /// <summary>The flagged samples, and any others that are not numbers and so can support nothing.</summary>
    public Mask Unknown { get; }

    /// <summary>The solution at half size, which carries values across holes too wide for a tile. Null without such holes.</summary>
    public Plane? Coarse { get; }

    /// <summary>Takes the flagged samples of a run of one row from <paramref name="values"/>.</summary>
    public void Write(int x, int y, ReadOnlySpan<float> values)
    {
        switch (Result)
        {
            case Plane<byte> bytes:
                Write(bytes, x, y, values);
                break;
            case Plane<ushort> words:
                Write(words, x, y, values);
                break;
            default:
                Write((Plane<float>)Result, x, y, values);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Write<T>(Plane<T> plane, int left, int y, ReadOnlySpan<float> values) where T : unmanaged
    {
        Span<T> row = plane.Row(y).Slice(left, values.Length);
        Span<byte> flags = _flagged.Row(y).Slice(left, values.Length);
        SampleRange range = plane.Range;
        int x = 0;
        for (; typeof(T) == typeof(byte) && Vector.IsHardwareAccelerated && x <= row.Length - Vector<byte>.Count; x += Vector<byte>.Count)
        {
            ref byte samples = ref Unsafe.As<T, byte>(ref row[x]);
            Vector<byte> solved = Lanes.ToBytes(ref Unsafe.AsRef(in values[x]), range);
            Lanes.Store(Vector.ConditionalSelect(Lanes.Load(ref flags[x], 0), solved, Lanes.Load(ref samples, 0)), ref samples, 0);
        }

        for (; x < flags.Length; x++)
        {
            if (x % Block == 0 && x + Block <= flags.Length && Unsafe.ReadUnaligned<ulong>(ref flags[x]) == 0)
            {
                x += Block - 1;
            }
            else if (flags[x] != 0)
            {
                row[x] = Sample.FromFloat<T>(values[x], range);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static Mask WithNonFinite(Plane<float> plane, Mask flagged)
    {
        byte[]? flags = null;
        float[] samples = plane.Samples;
        for (int i = 0; i < samples.Length; i++)
        {
            if (!float.IsFinite(samples[i]) && flagged.Flags[i] == 0)
            {
                (flags ??= (byte[])flagged.Flags.Clone())[i] = Mask.Set;
            }
        }

        return flags is null ? flagged : new Mask(plane.Width, plane.Height, flags);
    }

    [MethodImpl(Jit.Hot)]
    private static bool HasFullBlock(Mask mask)
    {
        for (int top = 0; top < mask.Height; top += Block)
        {
            int bottom = Math.Min(top + Block, mask.Height);
            for (int left = 0; left < mask.Width; left += Block)
            {
                // The last block of a row overlaps its neighbour, so that it too is a whole one.
                int x = Math.Max(0, Math.Min(left, mask.Width - Block)), y = Math.Max(0, bottom - Block);
                while (y < bottom && (mask.Width < Block
                    ? mask.Row(y).IndexOf((byte)0) < 0
                    : Unsafe.ReadUnaligned<ulong>(ref mask.Flags[(y * mask.Width) + x]) == ulong.MaxValue))
                {
                    y++;
                }

                if (y == bottom)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private Plane SolveAtHalfSize(ParallelOptions work)
    {
        int width = (Source.Width + 1) / 2, height = (Source.Height + 1) / 2;
        Plane half = Source.Blank(width, height);
        if (Source.Length == 1)
        {
            // Nothing at all survived, and mid-grey is the guess that can be least wrong.
            half[0, 0] = Source.Range.Min + (Source.Range.Span / 2);
            return half;
        }

        var unknown = new Mask(width, height);
        Bands.Run(height, work, (top, bottom) => Halve(half, unknown, top, bottom));
        return BiharmonicRestorer.Fill([half], [unknown], work)[0];
    }

    [MethodImpl(Jit.Hot)]
    private void Halve(Plane half, Mask unknown, int top, int bottom)
    {
        float[] row = new float[Source.Width], sums = new float[half.Width];
        byte[] counts = new byte[half.Width];
        for (int y = top; y < bottom; y++)
        {
            Array.Clear(sums, 0, sums.Length);
            Array.Clear(counts, 0, counts.Length);
            for (int fine = 2 * y; fine < Math.Min((2 * y) + 2, Source.Height); fine++)
            {
                Source.ReadRow(0, fine, row);
                Span<byte> flags = Unknown.Row(fine);
                for (int x = 0; x < row.Length; x++)
                {
                    if (flags[x] == 0)
                    {
                        sums[x / 2] += row[x];
                        counts[x / 2]++;
                    }
                }
            }

            for (int x = 0; x < sums.Length; x++)
            {
                sums[x] /= Math.Max(counts[x], (byte)1);
                unknown[x, y] = counts[x] == 0;
            }

            half.WriteRow(0, y, sums);
        }
    }
}
