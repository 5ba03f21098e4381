using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Imaging;

/// <summary>Runs a window kernel over a plane: bands on threads, vectors along rows, single samples where vectors do not fit.</summary>
internal static unsafe class Sweep
{
    /// <summary>Flags the samples for which the kernel says true.</summary>
    public static Mask Flag<T, TKernel>(Plane<T> plane, TKernel kernel, ParallelOptions work)
        where T : unmanaged
        where TKernel : struct, IWindowKernel<T, bool>
    {
        var mask = new Mask(plane.Width, plane.Height, Buffers.Uninitialized<byte>(plane.Length));
        Bands.Run(plane.Height, work, (top, bottom) =>
        {
            if (kernel.Margin == 0)
            {
                fixed (T* samples = plane.Row(top))
                fixed (byte* flags = mask.Row(top))
                {
                    FlagRow(kernel, samples, 0, flags, (bottom - top) * plane.Width);
                }

                return;
            }

            using var band = new PaddedBand<T>(plane, top, bottom, kernel.Margin);
            fixed (T* samples = band.Samples)
            fixed (byte* flags = mask.Flags)
            {
                for (int y = top; y < bottom; y++)
                {
                    FlagRow(kernel, samples + band.IndexOf(0, y), band.Stride, flags + (y * plane.Width), plane.Width);
                }
            }
        }, RowsFor(kernel.Margin));
        return mask;
    }

    /// <summary>Gives each flagged sample the kernel's value.</summary>
    public static Plane<T> Replace<T, TKernel>(Plane<T> plane, Mask mask, TKernel kernel, ParallelOptions work)
        where T : unmanaged
        where TKernel : struct, IWindowKernel<T, float> => ReplaceInBands(plane, mask, kernel, work, deferred: null);

    /// <summary>The same for a kernel that may leave samples for later, which are flagged in <paramref name="deferred"/>.</summary>
    public static Plane<T> Replace<T, TKernel>(Plane<T> plane, Mask mask, TKernel kernel, ParallelOptions work, out Mask deferred)
        where T : unmanaged
        where TKernel : struct, IWindowKernel<T, float>
    {
        deferred = new(plane.Width, plane.Height, Buffers.Uninitialized<byte>(plane.Length));
        return ReplaceInBands(plane, mask, kernel, work, deferred);
    }

    private static Plane<T> ReplaceInBands<T, TKernel>(Plane<T> plane, Mask mask, TKernel kernel, ParallelOptions work, Mask? deferred)
        where T : unmanaged
        where TKernel : struct, IWindowKernel<T, float>
    {
        var result = new Plane<T>(plane.Width, plane.Height, plane.Range, Buffers.Uninitialized<T>(plane.Length));

        // Where every sample is flagged, one band of flags serves for all.
        using PaddedBand<byte>? full = mask.IsImplicit ? new(Mask.Set, plane.Width, 0, RowsFor(kernel.Margin), kernel.Margin) : null;
        Bands.Run(plane.Height, work, (top, bottom) =>
        {
            int start = top * plane.Width, length = (bottom - top) * plane.Width;
            deferred?.Flags.AsSpan(start, length).Clear();
            if (!mask.IsImplicit && mask.Flags.AsSpan(start, length).IndexOf(Mask.Set) < 0)
            {
                Array.Copy(plane.Samples, start, result.Samples, start, length);
                return;
            }

            using var band = new PaddedBand<T>(plane, top, bottom, kernel.Margin);
            using PaddedBand<byte>? own = full is null ? new(mask.AsPlane(), top, bottom, kernel.Margin) : null;
            fixed (T* samples = band.Samples, output = result.Samples)
            fixed (byte* flags = (own ?? full)!.Value.Samples, later = deferred?.Flags)
            {
                for (int y = top; y < bottom; y++)
                {
                    int from = band.IndexOf(0, y), to = y * plane.Width;
                    ReplaceRow(kernel, samples + from, flags + from, band.Stride, output + to, later + to, plane.Width);
                }
            }
        }, RowsFor(kernel.Margin));
        return result;
    }

    // Tall enough that copying the margin stays a small part of the work.
    private static int RowsFor(int margin) => Math.Max(Bands.DefaultRows, 4 * margin);

    private static bool FitsVectors<T>(int width) where T : unmanaged => Vector.IsHardwareAccelerated && width >= Vector<T>.Count;

    [MethodImpl(Jit.Hot)]
    private static void FlagRow<T, TKernel>(TKernel kernel, T* samples, nint stride, byte* flags, int width)
        where T : unmanaged
        where TKernel : struct, IWindowKernel<T, bool>
    {
        if (!FitsVectors<T>(width))
        {
            for (int x = 0; x < width; x++)
            {
                flags[x] = kernel.One(new(samples + x, null, null, stride)) ? Mask.Set : (byte)0;
            }

            return;
        }

        for (int next = 0; next < width; next += Vector<T>.Count)
        {
            // The last vector overlaps the one before it, which is harmless as input and output are apart.
            int x = Math.Min(next, width - Vector<T>.Count);
            VectorMath<T>.StoreFlags(kernel.Many(new(samples + x, null, null, stride), out Vector<T> hard), flags + x);
            for (ulong lanes = VectorMath<T>.Bits(hard); lanes != 0; lanes &= lanes - 1)
            {
                int at = x + BitScan.Lowest(lanes);
                flags[at] = kernel.One(new(samples + at, null, null, stride)) ? Mask.Set : (byte)0;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ReplaceRow<T, TKernel>(TKernel kernel, T* samples, byte* flags, nint stride, T* output, byte* deferred, int width)
        where T : unmanaged
        where TKernel : struct, IWindowKernel<T, float>
    {
        if (!FitsVectors<T>(width))
        {
            for (int x = 0; x < width; x++)
            {
                var window = new Window<T>(samples + x, flags + x, deferred + x, stride);
                output[x] = flags[x] == 0 ? samples[x] : Sample.FromFloat<T>(kernel.One(window));
            }

            return;
        }

        for (int next = 0; next < width; next += Vector<T>.Count)
        {
            int x = Math.Min(next, width - Vector<T>.Count);
            var window = new Window<T>(samples + x, flags + x, deferred + x, stride);
            Vector<T> flagged = window.Flags(0, 0);
            if (!VectorMath<T>.Any(flagged))
            {
                Unsafe.WriteUnaligned(output + x, window.Samples(0, 0));
                continue;
            }

            Vector<T> values = kernel.Many(window, out Vector<T> hard);
            Unsafe.WriteUnaligned(output + x, Vector.ConditionalSelect(flagged, values, window.Samples(0, 0)));
            for (ulong lanes = VectorMath<T>.Bits(hard & flagged); lanes != 0; lanes &= lanes - 1)
            {
                int at = x + BitScan.Lowest(lanes);
                output[at] = Sample.FromFloat<T>(kernel.One(new(samples + at, flags + at, deferred + at, stride)));
            }
        }
    }
}
