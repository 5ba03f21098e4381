using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>Codes the bitmaps and numbers of one JBIG2 segment, each bit by how often it was set in the same context before.</summary>
internal sealed class ArithmeticCoder(CancellationToken cancel)
{
    public const uint HalfRange = 0x8000;
    public const int FullHistory = 256;

    /// <summary>The standard's states: the chance of the rarer value, and the next state after the commoner and after the rarer.</summary>
    public static readonly (ushort Chance, byte AfterCommon, byte AfterRare)[] States =
    [
        (0x5601, 1, 1), (0x3401, 2, 6), (0x1801, 3, 9), (0x0AC1, 4, 12), (0x0521, 5, 29), (0x0221, 38, 33),
        (0x5601, 7, 6), (0x5401, 8, 14), (0x4801, 9, 14), (0x3801, 10, 14), (0x3001, 11, 17), (0x2401, 12, 18),
        (0x1C01, 13, 20), (0x1601, 29, 21), (0x5601, 15, 14), (0x5401, 16, 14), (0x5101, 17, 15), (0x4801, 18, 16),
        (0x3801, 19, 17), (0x3401, 20, 18), (0x3001, 21, 19), (0x2801, 22, 19), (0x2401, 23, 20), (0x2201, 24, 21),
        (0x1C01, 25, 22), (0x1801, 26, 23), (0x1601, 27, 24), (0x1401, 28, 25), (0x1201, 29, 26), (0x1101, 30, 27),
        (0x0AC1, 31, 28), (0x09C1, 32, 29), (0x08A1, 33, 30), (0x0521, 34, 31), (0x0441, 35, 32), (0x02A1, 36, 33),
        (0x0221, 37, 34), (0x0141, 38, 35), (0x0111, 39, 36), (0x0085, 40, 37), (0x0049, 41, 38), (0x0025, 42, 39),
        (0x0015, 43, 40), (0x0009, 44, 41), (0x0005, 45, 42), (0x0001, 45, 43),
    ];

    /// <summary>A number is coded as one of these ranges, and its place in it.</summary>
    public static readonly (int Start, int Bits)[] Ranges = [(0, 2), (4, 4), (20, 6), (84, 8), (340, 12), (4436, 32)];

    private readonly Context[] pixelContexts = new Context[1 << 16];
    private readonly Dictionary<Quantity, Context[]> numberContexts = [];

    /// <summary>The first byte only stands ready for a carry, and is not written.</summary>
    private readonly List<byte> output = [0];
    private uint interval = HalfRange, code;
    private int shiftsLeft = 12;

    /// <summary>Each kind of number has contexts of its own.</summary>
    public enum Quantity
    {
        HeightStep,
        WidthStep,
        ExportRun,
        RowStep,
        FirstColumnStep,
        Gap,
        RowInStrip,
        Symbol,
        IsRefined,
        WidthChange,
        HeightChange,
        ModelLeft,
        ModelTop,
        RefinementLength,
        BitmapLength,
        PartCount,
    }

    /// <summary>Where the four movable neighbours lie, as a segment's header must say: in line with the other twelve.</summary>
    public static byte[] UsualNeighbours => [3, 0xFF, 0xFD, 0xFF, 2, 0xFE, 0xFE, 0xFE];

    /// <summary>The context of a pixel is sixteen neighbours. Samples of 0 are black.</summary>
    [MethodImpl(Jit.Hot)]
    public void PutBitmap(Plane<byte> plane)
    {
        // Rows of black pixels, which are the samples of 0, with white past their ends.
        byte[] twoUp = new byte[plane.Width + 3], oneUp = new byte[plane.Width + 3];
        for (int y = 0; y < plane.Height; y++, (twoUp, oneUp) = (oneUp, twoUp))
        {
            cancel.ThrowIfCancellationRequested();
            Span<byte> row = plane.Row(y);
            int far = (twoUp[0] << 1) | twoUp[1], near = (oneUp[0] << 2) | (oneUp[1] << 1) | oneUp[2], left = 0;
            for (int x = 0; x < row.Length; x++)
            {
                far = ((far << 1) | twoUp[x + 2]) & 0x1F;
                near = ((near << 1) | oneUp[x + 3]) & 0x7F;
                byte black = twoUp[x] = (byte)(row[x] ^ 1);
                Put(ref pixelContexts[(far << 11) | (near << 4) | left], black);
                left = ((left << 1) | black) & 0xF;
            }
        }
    }

    /// <summary>Null ends a list, and is spelled as minus zero.</summary>
    public void PutNumber(Quantity quantity, int? number)
    {
        Context[] contexts = ContextsOf(quantity, 2 * FullHistory);
        int history = 1;
        void PutBit(bool isSet)
        {
            byte bit = isSet ? (byte)1 : (byte)0;
            Put(ref contexts[history], bit);
            history = (((history << 1) | bit) & ((2 * FullHistory) - 1)) | (history & FullHistory);
        }

        int size = Math.Abs(number ?? 0), range = Array.FindLastIndex(Ranges, candidate => candidate.Start <= size);
        PutBit(number is null or < 0);
        for (int passed = 0; passed <= Math.Min(range, Ranges.Length - 2); passed++)
        {
            PutBit(passed < range);
        }

        for (int place = Ranges[range].Bits - 1; place >= 0; place--)
        {
            PutBit((((size - Ranges[range].Start) >> place) & 1) == 1);
        }
    }

    public void PutSymbol(int index, int bits)
    {
        Context[] contexts = ContextsOf(Quantity.Symbol, 1 << bits);
        for (int place = bits - 1, history = 1; place >= 0; place--)
        {
            byte bit = (byte)((index >> place) & 1);
            Put(ref contexts[history], bit);
            history = (history << 1) | bit;
        }
    }

    public byte[] Finish()
    {
        uint limit = code + interval;
        code |= 0xFFFF;
        code -= code >= limit ? HalfRange : 0;
        for (int i = 0; i < 2; i++)
        {
            code <<= shiftsLeft;
            EmitByte();
        }

        output.AddRange(output[^1] == byte.MaxValue ? [0xAC] : [0xFF, 0xAC]);
        return [.. output.Skip(1)];
    }

    private Context[] ContextsOf(Quantity quantity, int count) =>
        numberContexts.TryGetValue(quantity, out Context[]? known) ? known : numberContexts[quantity] = new Context[count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(ref Context context, byte bit)
    {
        (ushort chance, byte afterCommon, byte afterRare) = States[context.State];
        bool isCommon = bit == context.Common;
        interval -= chance;
        if (isCommon && interval >= HalfRange)
        {
            code += chance;
            return;
        }

        // The commoner value takes the larger part, whichever that has become.
        if (isCommon == interval >= chance)
        {
            code += chance;
        }
        else
        {
            interval = chance;
        }

        bool wasEven = chance == States[0].Chance;
        context = isCommon ? new(afterCommon, context.Common) : new(afterRare, wasEven ? bit : context.Common);
        while (interval < HalfRange)
        {
            (interval, code) = (interval << 1, code << 1);
            if (--shiftsLeft == 0)
            {
                EmitByte();
            }
        }
    }

    private void EmitByte()
    {
        const uint Carry = 1 << 27;
        if (output[^1] != byte.MaxValue && code >= Carry)
        {
            output[^1]++;
            code -= Carry;
        }

        // After a full byte only seven bits follow, so that no carry can pass through it.
        shiftsLeft = output[^1] == byte.MaxValue ? 7 : 8;
        int kept = 27 - shiftsLeft;
        output.Add((byte)(code >> kept));
        code &= (1u << kept) - 1;
    }

    public readonly record struct Context(byte State, byte Common);
}
