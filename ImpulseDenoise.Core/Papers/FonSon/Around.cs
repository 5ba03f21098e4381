using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>The indices of a sample's eight neighbours. At a distance of one, mirroring is clamping.</summary>
internal readonly struct Around
{
    private readonly int _index, _left, _right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Around(int index, int width, int length)
    {
        int x = (int)((uint)index % (uint)width);
        (_index, _left, _right) = (index, x > 0 ? -1 : 0, x < width - 1 ? 1 : 0);
        North = index >= width ? index - width : index;
        South = index < length - width ? index + width : index;
    }

    public int North { get; }

    public int South { get; }

    public int West => _index + _left;

    public int East => _index + _right;

    public int NorthWest => North + _left;

    public int NorthEast => North + _right;

    public int SouthWest => South + _left;

    public int SouthEast => South + _right;

    /// <summary>Appends the flagged neighbours to a list, which has a place to spare, and unflags them. Returns its new end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe int* TakeFlagged(byte* flags, int* end)
    {
        end = Take(NorthEast, flags, Take(North, flags, Take(NorthWest, flags, end)));
        end = Take(East, flags, Take(West, flags, end));
        return Take(SouthEast, flags, Take(South, flags, Take(SouthWest, flags, end)));
    }

    /// <summary>The same for one sample. Branch-free, as the flags are random: an unflagged index is overwritten by the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe int* Take(int index, byte* flags, int* end)
    {
        *end = index;
        end += flags[index] & 1;
        flags[index] = 0;
        return end;
    }
}
