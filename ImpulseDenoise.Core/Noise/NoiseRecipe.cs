using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Noise;

/// <summary>Synthetic impulse noise. A seed gives the same noise on any machine and thread count.</summary>
/// <param name="density">The probability that a sample is hit, 0 to 1.</param>
public sealed class NoiseRecipe(double density)
{
    /// <summary>The least and the most of the scale that a hot pixel adds.</summary>
    private const double Coolest = 0.25, Hottest = 0.8;

    private const int WidestRange = 128;

    /// <summary>Specks have about five pixels. About half of mixed hits are single.</summary>
    private static readonly Clump Speck = new(0.6), MixedHit = new(0.15);

    /// <summary>
    /// Any but None and JpegSmear. HotPixels brightens single samples, Speckle adds black clumps of up to 3x3 pixels,
    /// and Mixed adds points and clumps, of which half are black or white and half take any value.
    /// </summary>
    public NoiseModel Model { get; init; } = NoiseModel.SaltAndPepper;

    /// <summary>Chooses the noise.</summary>
    public int Seed { get; init; }

    /// <summary>The share of hits that are bright, for SaltAndPepper, Ranged and Mixed.</summary>
    public double SaltRatio { get; init; } = 0.5;

    /// <summary>How many 8-bit levels at each end of the scale Ranged noise covers, 1 to 128.</summary>
    public int Range { get; init; } = 4;

    /// <summary>Whether a hit strikes all colour channels of a pixel alike, as Speckle always does.</summary>
    public bool SharedChannels { get; init; }

    /// <summary>Returns a noisy copy that remembers the clean image and the samples hit, for the metrics.</summary>
    public RasterImage AddTo(RasterImage image, CancellationToken cancellation = default)
    {
        Validate();
        var work = new ParallelOptions { CancellationToken = cancellation };
        var frames = new Frame[image.FrameCount];
        var hits = new Mask[image.FrameCount][];
        for (int page = 0; page < frames.Length; page++)
        {
            Frame frame = image.Frames[page];
            Plane[] planes = [.. frame.Color.Select(plane => plane.Clone())];
            hits[page] = new Mask[planes.Length];
            for (int channel = 0; channel < planes.Length; channel++)
            {
                hits[page][channel] = new(frame.Width, frame.Height);
                image.Truth?.Hits[page][channel].Flags.CopyTo(hits[page][channel].Flags, 0);
                Draws draws = Draws.For(Seed, page, SharedChannels || Model == NoiseModel.Speckle ? 0 : channel);
                Corrupt(planes[channel], hits[page][channel], draws, frame.Model == ColorModel.Cmyk, work);
            }

            frames[page] = frame with { Color = planes };
        }

        return image.With(frames, new GroundTruth(image.Truth?.Clean ?? image.Frames, frames, hits));
    }

    private static float FromEnd(Plane plane, bool isHigh, double share, double uniform)
    {
        SampleRange range = plane.Range;
        double inset = plane.IsFloat ? uniform * share * range.Span : Math.Floor(uniform * share * (range.Span + 1));
        return (float)(isHigh ? range.Max - inset : range.Min + inset);
    }

    private void Validate()
    {
        static void Require(bool holds, string fault) => _ = holds ? true : throw new ArgumentException(fault);
        Require(density is >= 0 and <= 1, "Density must be between 0 and 1.");
        Require(SaltRatio is >= 0 and <= 1, "SaltRatio must be between 0 and 1.");
        Require(Range is >= 1 and <= WidestRange, $"Range must be between 1 and {WidestRange}.");
        Require(Model is > NoiseModel.None and <= NoiseModel.Mixed and not NoiseModel.JpegSmear, $"{Model} noise cannot be added.");
    }

    private void Corrupt(Plane plane, Mask hits, Draws draws, bool isInk, ParallelOptions work)
    {
        Clump clump = Model switch { NoiseModel.Speckle => Speck, NoiseModel.Mixed => MixedHit, _ => default };
        double rate = clump.RateFor(density);
        Bands.Run(plane.Height, work, (top, bottom) =>
        {
            // A band draws the clumps that reach into it too, and writes only its own rows.
            int reach = clump == default ? 0 : 1;
            for (int y = Math.Max(0, top - reach); y < Math.Min(plane.Height, bottom + reach); y++)
            {
                for (int x = 0; x < plane.Width; x++)
                {
                    Draws own = draws.At((y * plane.Width) + x);
                    if (own.Uniform >= rate)
                    {
                        continue;
                    }

                    foreach ((int column, int row) in clump.Pixels(x, y, own.Next.Other))
                    {
                        if (column >= 0 && column < plane.Width && row >= top && row < bottom)
                        {
                            hits[column, row] = true;
                            plane[column, row] = Impulse(plane, plane[column, row], own, isInk);
                        }
                    }
                }
            }
        });
    }

    private float Impulse(Plane plane, float before, Draws draws, bool isInk)
    {
        (bool isHigh, double uniform) = (draws.Next.Uniform < SaltRatio, draws.Other.Uniform);
        float heat = (float)(plane.Range.Span * (Coolest + (uniform * (Hottest - Coolest))));
        return Model switch
        {
            NoiseModel.HotPixels => Math.Clamp(isInk ? before - heat : before + heat, plane.Range.Min, plane.Range.Max),
            NoiseModel.Speckle => isInk ? plane.Range.Max : plane.Range.Min,
            NoiseModel.Ranged => FromEnd(plane, isHigh, Range / 256.0, uniform),
            NoiseModel.RandomValued => FromEnd(plane, isHigh, 1, uniform),
            NoiseModel.Mixed when draws.Other.Next.Uniform < 0.5 => FromEnd(plane, isHigh, 1, uniform),
            _ => FromEnd(plane, isHigh, 0, uniform),
        };
    }
}
