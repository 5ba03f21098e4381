using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>
/// Makes a picture's blocks show new pixels. Only blocks with a changed pixel are quantised again, so the rest
/// suffer no second generation of loss. A new file is the case where the old picture is blank.
/// </summary>
internal sealed class JpegPatcher
{
    private const int LargestCoefficient = 1023;

    private readonly JpegCoefficients coefficients;
    private readonly JpegFile file;
    private readonly JpegColors colors;
    private readonly JpegRenderer old;
    private readonly Band[] bands;

    private JpegPatcher(JpegCoefficients coefficients, JpegColors colors, CancellationToken cancel)
    {
        (this.coefficients, file, this.colors) = (coefficients, coefficients.File, colors);
        old = new(coefficients, colors, cancel);
        bands = [.. file.Components.Select((component, index) =>
            new Band(old.Samples[index].Width, 8 * component.Down, file.MostAcross / component.Across, file.MostDown / component.Down))];
    }

    /// <summary>The picture's corner lies at the given pixel of the planes. Its edge pixels stand in for any beyond them.</summary>
    /// <remarks>Where <paramref name="changedBands"/> is known, only those bands and the blocks beside them are looked at.</remarks>
    public static void Apply(
        JpegCoefficients coefficients,
        JpegColors colors,
        IReadOnlyList<Plane> planes,
        int left,
        int top,
        CancellationToken cancel,
        bool[]? changedBands = null)
    {
        var patcher = new JpegPatcher(coefficients, colors, cancel);
        JpegFile file = coefficients.File;
        int width = Math.Min(file.Width, planes[0].Width - left), height = Math.Min(file.Height, planes[0].Height - top);
        int bandRows = file.BandRows;
        byte[][] row = [.. planes.Select(_ => new byte[width])];
        for (int band = 0; band * bandRows < height; band++)
        {
            cancel.ThrowIfCancellationRequested();
            if (changedBands?[band] == false)
            {
                continue;
            }

            for (int line = 0; line < bandRows; line++)
            {
                int y = Math.Min((band * bandRows) + line, height - 1);
                for (int channel = 0; channel < row.Length; channel++)
                {
                    planes[channel].RowBytes(top + y).Slice(left, width).CopyTo(row[channel]);
                }

                patcher.old.Render(y);
                patcher.NoteChanges(row, line);
            }

            for (int component = 0; component < row.Length; component++)
            {
                patcher.Requantize(component, band);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void NoteChanges(byte[][] row, int line)
    {
        int width = row[0].Length, unit = 8 * file.MostAcross;
        Span<float> stored = stackalloc float[4];
        for (int column = 0; column < (width + unit - 1) / unit * unit; column++)
        {
            int x = Math.Min(column, width - 1), difference = 0;
            for (int channel = 0; channel < row.Length; channel++)
            {
                difference |= row[channel][x] ^ old.Pixels[channel][x];
            }

            if (difference == 0)
            {
                continue;
            }

            for (int channel = 0; channel < row.Length; channel++)
            {
                stored[channel] = colors.InvertsInk ? byte.MaxValue - row[channel][x] : row[channel][x];
            }

            if (colors.IsLumaChroma)
            {
                stored[0] = (0.299f * row[0][x]) + (0.587f * row[1][x]) + (0.114f * row[2][x]);
                stored[1] = 128 + ((row[2][x] - stored[0]) * (1 / 1.772f));
                stored[2] = 128 + ((row[0][x] - stored[0]) * (1 / 1.402f));
            }

            for (int component = 0; component < row.Length; component++)
            {
                bands[component].Add(column, line, stored[component] - old.Stored[component][x]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Requantize(int component, int bandIndex)
    {
        Band band = bands[component];
        Plane<byte> samples = old.Samples[component];
        float[] steps = file.Steps[component]!, levels = new float[64], block = new float[64];
        for (int line = 0, top = bandIndex * band.Rows; line < band.Rows && top + line < samples.Height; line += 8)
        {
            for (int left = 0; left < samples.Width; left += 8)
            {
                if (!band.TakeBlock(left, line, levels))
                {
                    continue;
                }

                for (int i = 0; i < levels.Length; i++)
                {
                    levels[i] += samples.Samples[((top + line + (i >> 3)) * samples.Width) + left + (i & 7)] - 128;
                }

                Dct.Forward.Apply(levels, block);
                Span<short> quantized = coefficients.Block(component, left, top + line);
                for (int i = 0; i < block.Length; i++)
                {
                    int least = i == 0 ? -LargestCoefficient - 1 : -LargestCoefficient;
                    quantized[i] = (short)Math.Clamp((int)Math.Round(block[i] / steps[i]), least, LargestCoefficient);
                }
            }
        }

        band.Reset();
    }

    /// <summary>The changes to one component over one row of coding units, averaged down to its resolution.</summary>
    private sealed class Band(int width, int rows, int across, int down)
    {
        private readonly float[] changes = new float[width * rows];
        private readonly bool[] touched = new bool[width * rows / 64];
        private readonly float share = 1f / (across * down);

        // Tables, because dividing for every sample would cost more than all the rest.
        private readonly int[] columnOf = [.. Enumerable.Range(0, width * across).Select(column => column / across)];
        private readonly int[] rowOf = [.. Enumerable.Range(0, rows * down).Select(line => line / down)];

        public int Rows => rows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int column, int line, float change)
        {
            if (column < columnOf.Length)
            {
                int x = columnOf[column], y = rowOf[line];
                changes[(y * width) + x] += change * share;
                touched[((y >> 3) * (width >> 3)) + (x >> 3)] = true;
            }
        }

        public bool TakeBlock(int left, int top, Span<float> block)
        {
            bool changed = touched[((top * width / 8) + left) / 8];
            for (int y = 0; changed && y < 8; y++)
            {
                changes.AsSpan(((top + y) * width) + left, 8).CopyTo(block.Slice(8 * y));
            }

            return changed;
        }

        public void Reset()
        {
            changes.AsSpan().Clear();
            touched.AsSpan().Clear();
        }
    }
}
