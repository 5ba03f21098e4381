using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>How a drawn pixel is combined with the one beneath it, by the standard's numbers.</summary>
internal enum Blend
{
    Or,
    And,
    Xor,
    Xnor,
    Replace,
}

/// <summary>A byte for each pixel: 1 for black and 0 for white. Drawing and making one is charged to the picture's budget.</summary>
internal sealed class Bitmap
{
    private readonly WorkBudget budget;

    public Bitmap(long width, long height, WorkBudget budget, bool isBlack = false)
    {
        budget.Spend(width, height);
        (Width, Height, this.budget) = ((int)width, (int)height, budget);
        Pixels = new byte[width * height];
        if (isBlack)
        {
            Pixels.AsSpan().Fill(1);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public byte[] Pixels { get; }

    /// <summary>White outside the bitmap.</summary>
    public int this[long x, long y] => (ulong)x < (ulong)Width && (ulong)y < (ulong)Height ? Pixels[(y * Width) + x] : 0;

    /// <summary>Also the place at which a long decoding can be cancelled.</summary>
    public Span<byte> Row(int y)
    {
        budget.Cancel.ThrowIfCancellationRequested();
        return Pixels.AsSpan(y * Width, Width);
    }

    public Bitmap Part(long left, long top, long width, long height)
    {
        var part = new Bitmap(width, height, budget);
        part.Draw(this, -left, -top, Blend.Replace);
        return part;
    }

    /// <summary>What falls outside this bitmap is cut off.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(Bitmap source, long left, long top, Blend blend)
    {
        (long firstX, long firstY) = (Math.Max(left, 0), Math.Max(top, 0));
        long width = Math.Max(0, Math.Min(left + source.Width, Width) - firstX);
        long height = width == 0 ? 0 : Math.Max(0, Math.Min(top + source.Height, Height) - firstY);
        budget.Spend(width, height);

        // The four bits are the results for black on black, white on black, black on white, and white on white.
        int results = blend switch
        {
            Blend.Or => 0b1110,
            Blend.And => 0b1000,
            Blend.Xor => 0b0110,
            Blend.Xnor => 0b1001,
            Blend.Replace => 0b1010,
            _ => throw Faults.Damaged(Jbig2Decoder.Invalid),
        };
        for (long y = firstY; y < firstY + height; y++)
        {
            Span<byte> beneath = Row((int)y).Slice((int)firstX, (int)width);
            Span<byte> drawn = source.Row((int)(y - top)).Slice((int)(firstX - left), (int)width);
            for (int x = 0; x < beneath.Length; x++)
            {
                beneath[x] = (byte)((results >> ((2 * beneath[x]) + drawn[x])) & 1);
            }
        }
    }

    /// <summary>A copy as the filter gives it, with 0 for black.</summary>
    public Plane<byte> ToPlane() => (Plane<byte>)new Plane<byte>(Width, Height, SampleRange.OfBits(1), [.. Pixels]).Flip(1);
}
