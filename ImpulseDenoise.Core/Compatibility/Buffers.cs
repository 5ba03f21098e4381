#if NET
using System.Runtime.InteropServices;
#endif

namespace ImpulseDenoise;

/// <summary>Arrays the size of a plane. Faulting in and zeroing one costs more than a 3x3 median of it.</summary>
internal static unsafe class Buffers
{
    private const int HugePage = 2 << 20;
    private const long HugePictureBytes = 64 << 20;

    /// <summary>An array that the caller will fill completely.</summary>
    public static T[] Uninitialized<T>(int length) where T : unmanaged =>
#if NET
        OnHugePages(GC.AllocateUninitializedArray<T>(length));
#else
        new T[length];
#endif

    /// <summary>Most Linux systems give huge pages only on request, and one fault then does for 512. A refusal changes nothing.</summary>
    public static T[] OnHugePages<T>(T[] array) where T : unmanaged
    {
#if NET
        if (IsLarge<T>(array.Length) && OperatingSystem.IsLinux())
        {
            const int UseHugePages = 14;
            fixed (T* samples = array)
            {
                nint start = ((nint)samples + HugePage - 1) & -HugePage, end = (nint)(samples + array.Length) & -HugePage;
                _ = Advise(start, end - start, UseHugePages);
            }
        }
#endif
        return array;
    }

    public static T[] Zeroed<T>(int length) where T : unmanaged
    {
        if (!IsLarge<T>(length))
        {
            return new T[length];
        }

        T[] array = Uninitialized<T>(length);
        array.AsSpan().Clear();
        return array;
    }

    /// <summary>Frees what the last stage left. By itself, the collector may keep it through a whole repair.</summary>
    public static void ReclaimIfHuge(long pictureBytes)
    {
        if (pictureBytes > HugePictureBytes)
        {
            GC.Collect();
        }
    }

    private static bool IsLarge<T>(int length) where T : unmanaged => (long)length * sizeof(T) >= 2 * HugePage;

#if NET
    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);
#endif
}
