using System.Buffers;
using System.Runtime.InteropServices;

namespace ImpulseDenoise.Neural;

/// <summary>Pooled floats that start on a cache line. Their content is whatever the last user left.</summary>
internal sealed unsafe class PinnedFloats : IDisposable
{
    private const int Line = 64;

    private readonly float[] _array;
    private GCHandle _pin;

    public PinnedFloats(int length)
    {
        _array = Buffers.OnHugePages(ArrayPool<float>.Shared.Rent(length + (Line / sizeof(float))));
        _pin = GCHandle.Alloc(_array, GCHandleType.Pinned);
        Start = (float*)(((long)_pin.AddrOfPinnedObject() + Line - 1) & -Line);
    }

    public float* Start { get; }

    /// <summary>Zeros that are kept, for weights. They are <paramref name="length"/> from <paramref name="start"/>.</summary>
    public static T[] Lasting<T>(int length, out int start) where T : unmanaged
    {
#if NET
        T[] array = GC.AllocateArray<T>(length + (Line / sizeof(T)), pinned: true);
#else
        T[] array = new T[length + (Line / sizeof(T))];
#endif

        // Starting on a cache line is only for speed, so it does no harm if .NET Framework moves the array.
        fixed (T* first = array)
        {
            start = (int)(-(long)first & (Line - 1)) / sizeof(T);
        }

        return array;
    }

    public void Dispose()
    {
        if (_pin.IsAllocated)
        {
            _pin.Free();
            ArrayPool<float>.Shared.Return(_array);
        }
    }
}
