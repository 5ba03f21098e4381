using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Png;

/// <summary>PNG's row filters for one pass. Rows lie between margins of zeros, so that no loop has an edge case.</summary>
internal sealed class PngFilters(int length, int step)
{
    /// <summary>Where a row starts in its buffer. The byte before it is for the filter type.</summary>
    public const int Start = 8;

    private const int None = 0, Sub = 1, Up = 2, Average = 3, Paeth = 4;

    private byte[] above = NewRow(length);
    private byte[][]? candidates;

    /// <summary>The buffer to fill with the next row.</summary>
    public byte[] Row { get; private set; } = NewRow(length);

    public Span<byte> Samples => Row.AsSpan(Start, length);

    public void Advance() => (Row, above) = (above, Row);

    [MethodImpl(Jit.Hot)]
    public void Unfilter()
    {
        int type = Row[Start - 1], count = length, back = step;
        Row[Start - 1] = 0;
        ref byte row = ref Row[Start], up = ref above[Start];
        switch (type)
        {
            case None:
                break;
            case Sub:
                for (nint i = 0; i < count; i++)
                {
                    Unsafe.Add(ref row, i) += Unsafe.Add(ref row, i - back);
                }

                break;
            case Up:
                for (nint i = 0; i < count; i += Vector<byte>.Count)
                {
                    Lanes.Store(Lanes.Load(ref row, i) + Lanes.Load(ref up, i), ref row, i);
                }

                break;
            case Average:
                for (nint i = 0; i < count; i++)
                {
                    Unsafe.Add(ref row, i) += (byte)((Unsafe.Add(ref row, i - back) + Unsafe.Add(ref up, i)) >> 1);
                }

                break;
            case Paeth:
                for (nint i = 0; i < count; i++)
                {
                    int guess = Predict(Unsafe.Add(ref row, i - back), Unsafe.Add(ref up, i), Unsafe.Add(ref up, i - back));
                    Unsafe.Add(ref row, i) += (byte)guess;
                }

                break;
            default:
                throw Faults.Damaged("a row has an unknown filter");
        }
    }

    /// <summary>Returns a buffer with the row under the filter that leaves the smallest differences.</summary>
    public byte[] Filter()
    {
        candidates ??= [NewRow(length), NewRow(length), NewRow(length), NewRow(length)];
        FilterAllWays(candidates);
        byte[] best = Row;
        long least = Magnitude(Row);
        for (int type = Sub; type <= Paeth; type++)
        {
            byte[] candidate = candidates[type - 1];
            candidate[Start - 1] = (byte)type;
            candidate.AsSpan(Start + length).Clear();
            long magnitude = Magnitude(candidate);
            (best, least) = magnitude < least ? (candidate, magnitude) : (best, least);
        }

        return best;
    }

    private static byte[] NewRow(int length) => new byte[checked(Start + length + Vector<byte>.Count)];

    /// <summary>Paeth's predictor with masks for branches, which noisy rows would mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Predict(int left, int up, int corner)
    {
        int leftError = Abs(up - corner), upError = Abs(left - corner), cornerError = Abs(left + up - corner - corner);
        int upWins = (upError - leftError) >> 31;
        int nearer = left ^ ((left ^ up) & upWins), error = leftError ^ ((leftError ^ upError) & upWins);
        return nearer ^ ((nearer ^ corner) & ((cornerError - error) >> 31));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Gap(Vector<byte> first, Vector<byte> second) => Vector.Max(first, second) - Vector.Min(first, second);

    [MethodImpl(Jit.Hot)]
    private void FilterAllWays(byte[][] results)
    {
        ref byte row = ref Row[Start], previous = ref above[Start];
        for (nint i = 0; i < length; i += Vector<byte>.Count)
        {
            Vector<byte> value = Lanes.Load(ref row, i), left = Lanes.Load(ref row, i - step);
            Vector<byte> up = Lanes.Load(ref previous, i), corner = Lanes.Load(ref previous, i - step);
#if NET
            Vector<byte> mean = (left & up) + Vector.ShiftRightLogical(left ^ up, 1);
#else
            Vector<byte> mean = (left & up) + ((left ^ up) / new Vector<byte>(2));
#endif

            // With both neighbours on one side of the corner, the corner cannot win; that keeps the sums within a byte.
            Vector<byte> leftError = Gap(up, corner), upError = Gap(left, corner);
            Vector<byte> oneSided = Vector.Equals(Vector.GreaterThan(up, corner), Vector.GreaterThan(left, corner));
            Vector<byte> cornerError = Gap(leftError, upError) | oneSided;
            Vector<byte> nearer = Vector.ConditionalSelect(Vector.LessThan(upError, leftError), up, left);
            Vector<byte> paeth = Vector.ConditionalSelect(Vector.LessThan(cornerError, Vector.Min(leftError, upError)), corner, nearer);
            Lanes.Store(value - left, ref results[Sub - 1][Start], i);
            Lanes.Store(value - up, ref results[Up - 1][Start], i);
            Lanes.Store(value - mean, ref results[Average - 1][Start], i);
            Lanes.Store(value - paeth, ref results[Paeth - 1][Start], i);
        }
    }

    [MethodImpl(Jit.Hot)]
    private long Magnitude(byte[] buffer)
    {
        Vector<uint> sums = Vector<uint>.Zero;
        for (nint i = 0; i < length; i += Vector<byte>.Count)
        {
            Vector<byte> value = Lanes.Load(ref buffer[Start], i);
            Vector.Widen(Vector.Min(value, Vector<byte>.Zero - value), out Vector<ushort> low, out Vector<ushort> high);
            Vector.Widen(low + high, out Vector<uint> first, out Vector<uint> second);
            sums += first + second;
        }

        return Vector.Dot(sums, Vector<uint>.One);
    }
}
