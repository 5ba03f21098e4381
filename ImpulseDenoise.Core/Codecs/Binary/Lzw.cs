using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs;

/// <summary>LZW in both dialects: GIF packs codes from the low bit; TIFF packs from the high bit and widens one code early.</summary>
internal readonly struct Lzw(int rootBits, bool tiff)
{
    private const int WidestCode = 12, TableSize = 1 << WidestCode;

    /// <summary>Room for an end code after a clear code, or for one of the wrong width.</summary>
    private const int ClosingBytes = 2;

    public static Lzw Tiff => new(8, tiff: true);

    public static Lzw Gif(int rootBits) => new(rootBits, tiff: false);

    /// <summary>Fills the whole destination, or fails. Returns how many bytes that took, with room for the closing codes.</summary>
    [MethodImpl(Jit.Hot)]
    public int Decode(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        // Every string of the table already stands somewhere in the output.
        Span<int> starts = stackalloc int[TableSize], lengths = stackalloc int[TableSize];
        int clear = 1 << rootBits, next = clear + 2, width = rootBits + 1, early = tiff ? 1 : 0;
        int read = 0, held = 0, previousLength = 0;
        uint bits = 0;
        for (int written = 0; written < destination.Length;)
        {
            for (; held < width; held += 8)
            {
                uint octet = read < source.Length ? source[read++] : throw EndsEarly();
                bits = tiff ? (bits << 8) | octet : bits | (octet << held);
            }

            held -= width;
            int code = (int)(tiff ? bits >> held : bits) & ((1 << width) - 1);
            bits = tiff ? bits : bits >> width;
            if (code == clear)
            {
                (next, width, previousLength) = (clear + 2, rootBits + 1, 0);
                continue;
            }

            if (previousLength > 0 && next < TableSize)
            {
                starts[next] = written - previousLength;
                lengths[next++] = previousLength + 1;
                width += next + early >= 1 << width && width < WidestCode ? 1 : 0;
            }

            if (code < clear)
            {
                destination[written++] = (byte)code;
                previousLength = 1;
                continue;
            }

            if (code == clear + 1 || code >= next)
            {
                throw EndsEarly();
            }

            previousLength = Math.Min(lengths[code], destination.Length - written);
            for (int from = starts[code], end = written + previousLength; written < end;)
            {
                destination[written++] = destination[from++];
            }
        }

        // The end code usually comes next. Where it does not, writers differ in how they close.
        for (; held < width && read < source.Length; held += 8)
        {
            bits = tiff ? (bits << 8) | source[read++] : bits | ((uint)source[read++] << held);
        }

        bool ends = held >= width && ((tiff ? bits >> (held - width) : bits) & ((1 << width) - 1)) == clear + 1;
        return ends ? read : Math.Min(read + ClosingBytes, source.Length);
    }

    [MethodImpl(Jit.Hot)]
    public byte[] Encode(ReadOnlySpan<byte> source)
    {
        const int SlotBits = 14;

        // A slot holds a string's prefix code and last byte above its own code; 0 is free.
        var slots = new uint[1 << SlotBits];
        var output = new CodeWriter(tiff);
        int clear = 1 << rootBits, next = clear + 2, width = rootBits + 1, early = tiff ? 1 : 0;
        output.Write(clear, width);
        int prefix = source[0];
        foreach (byte value in source.Slice(1))
        {
            uint key = (uint)(prefix << 8) | value;
            uint slot = (key * 2654435761) >> (32 - SlotBits);
            while (slots[slot] != 0 && slots[slot] >> WidestCode != key)
            {
                slot = (slot + 1) & ((1 << SlotBits) - 1);
            }

            if (slots[slot] != 0)
            {
                prefix = (int)slots[slot] & (TableSize - 1);
                continue;
            }

            output.Write(prefix, width);
            prefix = value;
            width += next + early >= 1 << width ? 1 : 0;
            slots[slot] = (key << WidestCode) | (uint)next++;
            if (next == TableSize - 2)
            {
                output.Write(clear, width);
                slots.AsSpan().Clear();
                (next, width) = (clear + 2, rootBits + 1);
            }
        }

        output.Write(prefix, width);
        output.Write(clear + 1, width + (next + early >= 1 << width ? 1 : 0));
        return output.Finish();
    }

    private static ImageFileException EndsEarly() => Faults.Damaged("its LZW data is invalid or ends early");

    private sealed class CodeWriter(bool highBitFirst)
    {
        private readonly List<byte> bytes = [];
        private uint bits;
        private int held;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(int code, int width)
        {
            bits = highBitFirst ? (bits << width) | (uint)code : bits | ((uint)code << held);
            for (held += width; held >= 8; held -= 8)
            {
                bytes.Add((byte)(highBitFirst ? bits >> (held - 8) : bits));
                bits = highBitFirst ? bits : bits >> 8;
            }
        }

        public byte[] Finish()
        {
            Write(0, 7);
            return [.. bytes];
        }
    }
}
