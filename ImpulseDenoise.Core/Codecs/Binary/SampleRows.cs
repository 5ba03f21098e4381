using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary><paramref name="Count"/> pixels of one row, from column <paramref name="X"/>, <paramref name="Step"/> apart.</summary>
internal readonly record struct PixelRun(int X, int Y, int Count, int Step = 1);

/// <summary>Moves samples between planes and a file's interleaved rows. Sizes that are not whole bytes pack from the high bit.</summary>
internal readonly struct SampleRows(IReadOnlyList<Plane> planes, int bits, bool bigEndian = true)
{
    public static int ByteCount(long pixels, int bitsPerPixel) => checked((int)(((pixels * bitsPerPixel) + 7) / 8));

    /// <summary>Planes for whole numbers up to <paramref name="maximum"/>.</summary>
    public static Plane[] Allocate(int count, int width, int height, int maximum)
    {
        var planes = new Plane[count];
        var range = new SampleRange(0, maximum);
        for (int i = 0; i < count; i++)
        {
            planes[i] = maximum > byte.MaxValue ? new Plane<ushort>(width, height, range) : new Plane<byte>(width, height, range);
        }

        return planes;
    }

    public int ByteCount(int pixels) => ByteCount(pixels, planes.Count * bits);

    public void Unpack(Span<byte> row, int y) => Unpack(row, new PixelRun(0, y, planes[0].Width));

    public void Pack(Span<byte> row, int y) => Pack(row, new PixelRun(0, y, planes[0].Width));

    public void Unpack(Span<byte> row, PixelRun run) => Move(row, run, packing: false);

    public void Pack(Span<byte> row, PixelRun run) => Move(row, run, packing: true);

    [MethodImpl(Jit.Hot)]
    private static void Copy<T>(Span<byte> source, int sourceStep, Span<byte> destination, int destinationStep, int count, bool swap)
        where T : unmanaged
    {
        Span<T> from = MemoryMarshal.Cast<byte, T>(source).Slice(0, ((count - 1) * sourceStep) + 1);
        Span<T> to = MemoryMarshal.Cast<byte, T>(destination).Slice(0, ((count - 1) * destinationStep) + 1);
        if (sourceStep == 1 && destinationStep == 1 && !swap)
        {
            from.CopyTo(to);
            return;
        }

        ref T first = ref from[0], target = ref to[0];
        for (nint i = 0, j = 0, end = from.Length; i < end; i += sourceStep, j += destinationStep)
        {
            T value = Unsafe.Add(ref first, i);
            Unsafe.Add(ref target, j) = typeof(T) == typeof(byte) || !swap ? value
                : typeof(T) == typeof(ushort) ? (T)(object)BinaryPrimitives.ReverseEndianness((ushort)(object)value)
                : typeof(T) == typeof(uint) ? (T)(object)BinaryPrimitives.ReverseEndianness((uint)(object)value)
                : (T)(object)BinaryPrimitives.ReverseEndianness((ulong)(object)value);
        }
    }

    /// <summary>Moves a bilevel row a whole byte at a time, and returns the pixels done.</summary>
    [MethodImpl(Jit.Hot)]
    private static int MoveEights(Span<byte> row, Span<byte> samples, bool packing)
    {
        // Multiplying by bits that lie nine apart sends the bits of one byte to eight bytes in reverse order, and back.
        const ulong NineApart = 0x8040201008040201, LowBits = 0x0101010101010101;
        Span<ulong> eights = BitConverter.IsLittleEndian ? MemoryMarshal.Cast<byte, ulong>(samples) : [];
        for (int i = 0; i < eights.Length; i++)
        {
            if (packing)
            {
                row[i] = (byte)(((eights[i] & LowBits) * NineApart) >> 56);
            }
            else
            {
                eights[i] = ((row[i] * NineApart) >> 7) & LowBits;
            }
        }

        return 8 * eights.Length;
    }

    private void Move(Span<byte> row, PixelRun run, bool packing)
    {
        if (packing && bits % 8 != 0)
        {
            row.Slice(0, ByteCount(run.Count)).Clear();
        }

        for (int channel = 0; channel < planes.Count; channel++)
        {
            Span<byte> samples = planes[channel].RowBytes(run.Y).Slice(run.X * planes[channel].BytesPerSample);
            if (bits is 1 or 2 or 4)
            {
                MoveWithinBytes(row, samples, channel, run, packing);
            }
            else if (bits % 8 != 0)
            {
                MoveAcrossBytes(row, samples, channel, run, packing);
            }
            else if (packing)
            {
                CopyWhole(samples, run.Step, row.Slice(channel * bits / 8), planes.Count, run.Count);
            }
            else
            {
                CopyWhole(row.Slice(channel * bits / 8), planes.Count, samples, run.Step, run.Count);
            }
        }
    }

    private void CopyWhole(Span<byte> source, int sourceStep, Span<byte> destination, int destinationStep, int count)
    {
        bool swap = bigEndian == BitConverter.IsLittleEndian;
        switch (bits)
        {
            case 8: Copy<byte>(source, sourceStep, destination, destinationStep, count, swap: false); break;
            case 16: Copy<ushort>(source, sourceStep, destination, destinationStep, count, swap); break;
            case 32: Copy<uint>(source, sourceStep, destination, destinationStep, count, swap); break;
            default: Copy<ulong>(source, sourceStep, destination, destinationStep, count, swap); break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MoveWithinBytes(Span<byte> row, Span<byte> samples, int channel, PixelRun run, bool packing)
    {
        int mask = (1 << bits) - 1, stride = planes.Count * bits, top = 8 - bits, step = run.Step;
        int done = stride == 1 && step == 1 ? MoveEights(row, samples.Slice(0, run.Count), packing) : 0;
        long bit = (channel * bits) + done;
        for (int x = done, end = run.Count * step; x < end; x += step, bit += stride)
        {
            int shift = top - ((int)bit & 7);
            if (packing)
            {
                row[(int)(bit >> 3)] |= (byte)((samples[x] & mask) << shift);
            }
            else
            {
                samples[x] = (byte)((row[(int)(bit >> 3)] >> shift) & mask);
            }
        }
    }

    private void MoveAcrossBytes(Span<byte> row, Span<byte> samples, int channel, PixelRun run, bool packing)
    {
        Span<ushort> wide = MemoryMarshal.Cast<byte, ushort>(samples);
        int mask = (1 << bits) - 1, stride = planes.Count * bits;
        long bit = channel * bits;
        for (int x = 0; x < run.Count * run.Step; x += run.Step, bit += stride)
        {
            int first = (int)(bit >> 3), last = (int)((bit + bits - 1) >> 3), shift = (int)-(bit + bits) & 7;
            int window = packing ? ((bits > 8 ? wide[x] : samples[x]) & mask) << shift : 0;
            for (int at = first; at <= last; at++)
            {
                window |= row[at] << (8 * (last - at));
                row[at] = (byte)(window >> (8 * (last - at)));
            }

            if (!packing && bits > 8)
            {
                wide[x] = (ushort)((window >> shift) & mask);
            }
            else if (!packing)
            {
                samples[x] = (byte)((window >> shift) & mask);
            }
        }
    }
}
