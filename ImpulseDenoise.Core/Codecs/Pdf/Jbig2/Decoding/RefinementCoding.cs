using System.Runtime.CompilerServices;
using static ImpulseDenoise.Codecs.Pdf.Jbig2.ArithmeticCoder;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>Decodes a bitmap in the context of its own earlier pixels and of a model that resembles it (T.88, 6.3).</summary>
internal sealed class RefinementCoding
{
    /// <summary>The context in which only the model's pixel in the same place is black. Both templates list that one last.</summary>
    private const int PredictionContext = 1;

    private readonly (int X, int Y)[] own, inModel;

    /// <summary>Reads the places of the larger template's two movable neighbours from a segment's header.</summary>
    public RefinementCoding(PackedBits header, bool hasSmallTemplate)
    {
        if (hasSmallTemplate)
        {
            own = [(-1, -1), (0, -1), (1, -1), (-1, 0)];
            inModel = [(0, -1), (-1, 0), (1, 0), (0, 1), (1, 1), (0, 0)];
        }
        else
        {
            (int X, int Y)[] moved = GenericCoding.ReadPlaces(header, 2);
            own = [moved[0], (0, -1), (1, -1), (-1, 0)];
            inModel = [moved[1], (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1), (0, 0)];
        }

        Contexts = new Context[1 << (own.Length + inModel.Length)];
    }

    public Context[] Contexts { get; set; }

    /// <summary>Fills a white bitmap, over which the model lies with its corner at a given place.</summary>
    [MethodImpl(Jit.Hot)]
    public Bitmap Decode(ArithmeticDecoder decoder, Bitmap blank, Bitmap model, long left, long top, bool marksPredictedRows = false)
    {
        bool isPredicted = false;
        for (int y = 0; y < blank.Height; y++)
        {
            isPredicted ^= marksPredictedRows && decoder.Bit(ref Contexts[PredictionContext]) == 1;
            Span<byte> row = blank.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = isPredicted && IsPlainAround(model, x - left, y - top)
                    ? (byte)model[x - left, y - top]
                    : decoder.Bit(ref Contexts[Gather(Gather(0, blank, x, y, own), model, x - left, y - top, inModel)]);
            }
        }

        return blank;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Gather(int context, Bitmap bitmap, long x, long y, (int X, int Y)[] neighbours)
    {
        foreach ((int across, int down) in neighbours)
        {
            context = (context << 1) | bitmap[x + across, y + down];
        }

        return context;
    }

    private static bool IsPlainAround(Bitmap model, long x, long y)
    {
        int black = 0;
        for (long row = y - 1; row <= y + 1; row++)
        {
            black += model[x - 1, row] + model[x, row] + model[x + 1, row];
        }

        return black is 0 or 9;
    }
}
