using System.Runtime.CompilerServices;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>Undoes <see cref="ArithmeticCoder"/>.</summary>
internal sealed class ArithmeticDecoder
{
    private const byte LastStuffed = 0x8F;

    private readonly byte[] data;
    private readonly int end;
    private uint interval = HalfRange, code;
    private int at, shiftsLeft;

    /// <summary>Decodes the whole bytes that a reader has left.</summary>
    public ArithmeticDecoder(PackedBits source)
    {
        (data, at, end) = (source.Data, source.NextByte, source.End);
        code = (uint)ByteAt(at) << 16;
        TakeByte();
        (code, shiftsLeft) = (code << 7, shiftsLeft - 7);
    }

    /// <summary>Null ends a list.</summary>
    public long? Number(Context[] contexts)
    {
        int history = 1, range = 0;
        int Next()
        {
            int bit = Bit(ref contexts[history]);
            history = (((history << 1) | bit) & ((2 * FullHistory) - 1)) | (history & FullHistory);
            return bit;
        }

        bool isNegative = Next() == 1;
        while (range < Ranges.Length - 1 && Next() == 1)
        {
            range++;
        }

        long size = 0;
        for (int place = 0; place < Ranges[range].Bits; place++)
        {
            size = (2 * size) + Next();
        }

        size += Ranges[range].Start;
        return (isNegative, size) switch { (true, 0) => null, (true, _) => -size, _ => size };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Bit(ref Context context)
    {
        uint chance = States[context.State].Chance;
        interval -= chance;
        if (interval < HalfRange || code >> 16 < chance)
        {
            return BitThatRescales(ref context);
        }

        code -= chance << 16;
        return context.Common;
    }

    [MethodImpl(Jit.Hot)]
    private byte BitThatRescales(ref Context context)
    {
        (ushort chance, byte afterCommon, byte afterRare) = States[context.State];
        bool isUpperPart = code >> 16 >= chance, isCommon = isUpperPart == interval >= chance;
        (code, interval) = isUpperPart ? (code - ((uint)chance << 16), interval) : (code, (uint)chance);
        byte bit = (byte)(isCommon ? context.Common : context.Common ^ 1);
        context = isCommon ? new(afterCommon, context.Common) : new(afterRare, chance == States[0].Chance ? bit : context.Common);
        for (; interval < HalfRange; shiftsLeft--)
        {
            if (shiftsLeft == 0)
            {
                TakeByte();
            }

            (interval, code) = (interval << 1, code << 1);
        }

        return bit;
    }

    private byte ByteAt(int index) => index < end ? data[index] : byte.MaxValue;

    /// <summary>After a full byte come seven bits, or a marker, from which on every bit is set.</summary>
    private void TakeByte()
    {
        bool wasFull = ByteAt(at) == byte.MaxValue;
        if (wasFull && ByteAt(at + 1) > LastStuffed)
        {
            (code, shiftsLeft) = (code + 0xFF00, 8);
            return;
        }

        shiftsLeft = wasFull ? 7 : 8;
        code += (uint)ByteAt(++at) << (16 - shiftsLeft);
    }
}
