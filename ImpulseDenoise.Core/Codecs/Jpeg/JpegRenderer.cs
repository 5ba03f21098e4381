using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>Turns blocks into pixels, row by row. A row of blocks is transformed once, when it is first needed.</summary>
internal sealed class JpegRenderer
{
    private readonly JpegFile file;
    private readonly JpegCoefficients coefficients;
    private readonly JpegColors colors;
    private readonly CancellationToken cancel;
    private readonly bool[][] transformed;

    public JpegRenderer(JpegCoefficients coefficients, JpegColors colors, CancellationToken cancel)
    {
        (file, this.coefficients, this.colors, this.cancel) = (coefficients.File, coefficients, colors, cancel);
        Samples = [.. Enumerable.Range(0, file.Components.Length).Select(file.SizeOf)
            .Select(size => new Plane<byte>((size.Width + 7) & ~7, (size.Height + 7) & ~7, SampleRange.Byte))];
        transformed = [.. Samples.Select(plane => new bool[plane.Height / 8])];
        Stored = [.. Samples.Select(_ => new byte[file.Width + 1])];
        Pixels = [.. Samples.Select(_ => new byte[file.Width])];
    }

    /// <summary>Each component at its own resolution, in whole blocks, as far as rows have been rendered.</summary>
    public Plane<byte>[] Samples { get; }

    /// <summary>The last row rendered, at full resolution but in the file's components.</summary>
    public byte[][] Stored { get; }

    /// <summary>The last row rendered, as grey, RGB or CMYK.</summary>
    public byte[][] Pixels { get; }

    /// <summary>Renders as much as fits into the planes, with its corner at the given pixel.</summary>
    public void CopyTo(IReadOnlyList<Plane> planes, int left, int top, int rows)
    {
        int width = Math.Min(file.Width, planes[0].Width - left);
        for (int y = 0; y < rows; y++)
        {
            Render(y);
            for (int channel = 0; channel < planes.Count; channel++)
            {
                Pixels[channel].AsSpan(0, width).CopyTo(planes[channel].RowBytes(top + y).Slice(left));
            }
        }
    }

    public void Render(int y)
    {
        for (int component = 0; component < Stored.Length; component++)
        {
            Upsample(component, y, Stored[component]);
            int flip = colors.InvertsInk ? byte.MaxValue : 0;
            Stored[component].AsSpan(0, file.Width).CopyTo(Pixels[component]);
            for (int x = 0; flip != 0 && x < file.Width; x++)
            {
                Pixels[component][x] ^= (byte)flip;
            }
        }

        // In YCCK the three channels that this gives are already the inks.
        if (colors.IsLumaChroma)
        {
            ToRgb(Stored[0], Stored[1], Stored[2], Pixels[0], Pixels[1], Pixels[2]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Saturate(int value) => (byte)((uint)value > 255 ? ~(value >> 31) : value);

    [MethodImpl(Jit.Hot)]
    private static void ToRgb(byte[] luma, byte[] blueChroma, byte[] redChroma, byte[] red, byte[] green, byte[] blue)
    {
        const int One = 1 << 16;
        for (int x = 0; x < red.Length; x++)
        {
            int level = (luma[x] * One) + (One / 2), cb = blueChroma[x] - 128, cr = redChroma[x] - 128;
            red[x] = Saturate((level + ((int)(1.402 * One) * cr)) >> 16);
            green[x] = Saturate((level - ((int)(0.344136 * One) * cb) - ((int)(0.714136 * One) * cr)) >> 16);
            blue[x] = Saturate((level + ((int)(1.772 * One) * cb)) >> 16);
        }
    }

    private Span<byte> SampleRow(int component, int y)
    {
        if (!transformed[component][y / 8])
        {
            Transform(component, y & ~7);
            transformed[component][y / 8] = true;
        }

        return Samples[component].Row(y);
    }

    [MethodImpl(Jit.Hot)]
    private void Transform(int component, int top)
    {
        cancel.ThrowIfCancellationRequested();
        Plane<byte> plane = Samples[component];
        float[] steps = file.Steps[component]!, block = new float[64], levels = new float[64];
        Dct inverse = Dct.Inverse;
        for (int left = 0; left < plane.Width; left += 8)
        {
            Span<short> quantized = coefficients.Block(component, left, top);
            for (int i = 0; i < block.Length; i++)
            {
                block[i] = quantized[i] * steps[i];
            }

            inverse.Apply(block, levels);
            for (int y = 0; y < 8; y++)
            {
                Span<byte> samples = plane.Row(top + y).Slice(left, 8);
                for (int x = 0; x < samples.Length; x++)
                {
                    samples[x] = Saturate((int)(levels[(8 * y) + x] + 128.5f));
                }
            }
        }
    }

    /// <summary>Halved components are interpolated, 3 parts near to 1 far, and others repeated, as most viewers do.</summary>
    [MethodImpl(Jit.Hot)]
    private void Upsample(int component, int y, Span<byte> row)
    {
        (int width, int height) = file.SizeOf(component);
        int across = file.MostAcross / file.Components[component].Across, down = file.MostDown / file.Components[component].Down;
        Span<byte> near = SampleRow(component, y / down).Slice(0, width);
        Span<byte> far = down == 2 ? SampleRow(component, Math.Clamp((y / 2) + (y % 2 == 0 ? -1 : 1), 0, height - 1)) : near;
        if (across == 1 && down != 2)
        {
            near.CopyTo(row);
        }
        else if (across == 2)
        {
            int current = (3 * near[0]) + far[0], previous = current;
            for (int x = 0; x < width; x++)
            {
                int next = x + 1 < width ? (3 * near[x + 1]) + far[x + 1] : current;
                row[2 * x] = (byte)(((3 * current) + previous + 8) >> 4);
                row[(2 * x) + 1] = (byte)(((3 * current) + next + 7) >> 4);
                (previous, current) = (current, next);
            }
        }
        else
        {
            for (int x = 0; x < file.Width; x++)
            {
                row[x] = (byte)(((3 * near[x / across]) + far[x / across] + 2) >> 2);
            }
        }
    }
}
