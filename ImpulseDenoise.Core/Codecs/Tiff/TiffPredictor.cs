using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>The differencing of a row before compression: by sample for predictor 2, by byte of like weight for predictor 3.</summary>
internal sealed class TiffPredictor(TiffLayout layout)
{
    public const int BySample = 2, ByByte = 3;

    private readonly int size = layout.Bits / 8;
    private readonly int channels = layout.IsPlanar ? 1 : layout.Samples;

    /// <summary>The byte order of a row without its prediction.</summary>
    public bool BigEndian { get; } = layout.Tags.BigEndian || layout.Predictor == ByByte;

    public void Undo(Span<byte> row)
    {
        if (layout.Predictor == BySample)
        {
            Combine(row, size, sign: 1);
        }
        else if (layout.Predictor == ByByte)
        {
            Combine(row, 1, sign: 1);
            Transpose(row, size);
        }
    }

    public void Apply(Span<byte> row)
    {
        if (layout.Predictor == BySample)
        {
            Combine(row, size, sign: -1);
        }
        else if (layout.Predictor == ByByte)
        {
            Transpose(row, row.Length / size);
            Combine(row, 1, sign: -1);
        }
    }

    private static void Transpose(Span<byte> matrix, int rows)
    {
        byte[] source = matrix.ToArray();
        int columns = source.Length / rows;
        for (int row = 0, at = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                matrix[(column * rows) + row] = source[at++];
            }
        }
    }

    /// <summary>Adds each sample's left neighbour from left to right, or subtracts it from right to left.</summary>
    [MethodImpl(Jit.Hot)]
    private void Combine(Span<byte> row, int sampleSize, int sign)
    {
        int back = channels * sampleSize, lowest = BigEndian ? sampleSize - 1 : 0, upward = BigEndian ? -1 : 1;
        for (int at = sign > 0 ? back : row.Length - sampleSize; at >= back && at < row.Length; at += sign * sampleSize)
        {
            for (int i = 0, place = at + lowest, carry = 0; i < sampleSize; i++, place += upward, carry >>= 8)
            {
                carry += row[place] + (sign * row[place - back]);
                row[place] = (byte)carry;
            }
        }
    }
}
