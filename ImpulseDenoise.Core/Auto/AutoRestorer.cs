using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Judging;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>The restorer of the default method: a network wherever one does better than <see cref="FastRestorer"/>.</summary>
internal sealed class AutoRestorer : FastRestorer
{
    /// <summary>Below this share of flagged samples, nearly every pixel has kept a channel, and the network adds nothing to solving them together.</summary>
    private const double FewInColour = 0.15;

    /// <summary>A page this small is all border to a network.</summary>
    private const int SmallestSide = 16;

    private const int Sampled = 65536;

    protected override Frame Fill(Frame frame, Findings findings, ParallelOptions work) =>
        findings.Diagnosis?.Model == NoiseModel.HotPixels
        || (findings is { Proposal: not null, Diagnosis.Density: > AutoDetector.Heavy } && !IsHitIndependently(frame, findings))
        || Math.Min(frame.Width, frame.Height) < SmallestSide || ChannelsSuffice(frame, findings)
            ? base.Fill(frame, findings, work)
            : new LearnedRestorer().Restore(frame, findings, work);

    protected override Frame Desmear(Frame frame, Findings findings, ParallelOptions work) =>
        Patch.Flagged(frame, new LearnedSmearRestorer().Restore(frame, findings, work), [.. Enumerable.Repeat(NearImpulses(findings.Masks), frame.Color.Count)]);

    /// <summary>Whether a good part of the pixels flagged in one of the first two channels are not flagged in the other.</summary>
    private static bool IsHitIndependently(Frame frame, Findings findings)
    {
        int either = 0, both = 0;
        for (int i = 0; i < frame.PixelCount && frame.Model is ColorModel.Rgb or ColorModel.Cmyk; i += (int)(frame.PixelCount / Sampled) | 1)
        {
            either += (findings.Masks[0].Flags[i] | findings.Masks[1].Flags[i]) & 1;
            both += findings.Masks[0].Flags[i] & findings.Masks[1].Flags[i] & 1;
        }

        return both < 0.7 * either;
    }

    private static bool ChannelsSuffice(Frame frame, Findings findings) =>
        findings.Proposal is null && IsHitIndependently(frame, findings)
        && (frame.Model == ColorModel.Cmyk || findings.Masks.Sum(mask => (long)mask.Count()) < FewInColour * frame.SampleCount);

    /// <summary>The JPEG blocks that hold an impulse, and those beside them, which share their colour samples.</summary>
    private static Mask NearImpulses(IReadOnlyList<Mask> impulses)
    {
        const int Block = JpegGrid.Block;
        Mask blocks = RingingFilter.BlocksHit(impulses);
        var near = new Mask(impulses[0].Width, impulses[0].Height);
        for (int i = blocks.NextFlag(0); i >= 0; i = blocks.NextFlag(i + 1))
        {
            int x = i % blocks.Width * Block, y = i / blocks.Width * Block, left = Math.Max(0, x - Block);
            for (int row = Math.Max(0, y - Block); row < Math.Min(near.Height, y + (2 * Block)); row++)
            {
                near.Row(row).Slice(left, Math.Min(near.Width, x + (2 * Block)) - left).Fill(Mask.Set);
            }
        }

        return near;
    }
}
