using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Order statistics of the few samples in a window.</summary>
internal static class Order
{
    /// <summary>Insertion sort: the quickest for so few values, and .NET Framework cannot sort a span.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Sort(Span<float> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            float value = values[i];
            int slot = i;
            for (; slot > 0 && values[slot - 1] > value; slot--)
            {
                values[slot] = values[slot - 1];
            }

            values[slot] = value;
        }
    }

    /// <summary>Inserts into a sorted list, lane by lane, and drops what then is largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void KeepSmallest<T>(Span<Vector<T>> sorted, Vector<T> offered) where T : unmanaged
    {
        foreach (ref Vector<T> slot in sorted)
        {
            (slot, offered) = (Vector.Min(slot, offered), Vector.Max(slot, offered));
        }
    }

    /// <summary>Sorts in place. The median of an even count is the mean of the middle two.</summary>
    public static float Median(Span<float> values)
    {
        Sort(values);
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) * 0.5f;
    }
}
