using System.Runtime.CompilerServices;
using ImpulseDenoise.Codecs.Tiff;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>Converts between stored codes and the linear values that they stand for. Without a table, the two are the same.</summary>
internal sealed class Linearization
{
    private readonly ushort[] table;

    /// <summary>The values that some code stands for, in order, and for each the lowest such code.</summary>
    private readonly ushort[] values, codes;

    public Linearization(TiffDirectory raw, int codeBits)
    {
        table = [.. raw.Numbers(DngTag.LinearizationTable).Select(value => (ushort)value)];
        BitDepth = HasTable ? 16 : codeBits;
        codes = [.. Enumerable.Range(0, Math.Min(table.Length, 1 << codeBits))
            .GroupBy(code => table[code]).OrderBy(same => same.Key).Select(same => (ushort)same.First())];
        values = [.. codes.Select(code => table[code])];
    }

    public bool HasTable => table.Length > 0;

    public int TableLength => table.Length;

    /// <summary>The bits of a value.</summary>
    public int BitDepth { get; }

    /// <summary>Codes past the table's end stand for its last value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ushort ValueOf(ushort code) => HasTable ? table[Math.Min(code, table.Length - 1)] : code;

    /// <summary>The code whose value is nearest.</summary>
    public ushort CodeOf(ushort value)
    {
        if (!HasTable)
        {
            return value;
        }

        int found = Array.BinarySearch(values, value);
        int above = found >= 0 ? found : Math.Min(~found, values.Length - 1), below = Math.Max(above - 1, 0);
        return codes[value - values[below] < values[above] - value ? below : above];
    }
}
