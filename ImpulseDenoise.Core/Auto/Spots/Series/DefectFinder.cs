using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using static System.FormattableString;

namespace ImpulseDenoise.Auto.Spots.Series;

/// <summary>
/// Finds the pixels that are bad in nearly every frame of a stack, or the outliers of one dark frame.
/// It keeps a few counts for each sample and the last frame, however many are added. Not for several threads at once.
/// </summary>
internal sealed class DefectFinder
{
    /// <summary>Grain passes the faint test once in some thousands of samples, so it counts only when it recurs this often.</summary>
    private const int FaintRepeats = 3;

    private SteadySites? _steady;
    private ushort[][] _plain = [], _faint = [];
    private Frame? _last;

    [Tunable("From 0 to 1; higher flags more.", 0, 1)]
    public double Sensitivity { get; set; } = 0.5;

    [Tunable("Whether to flag bright defects, dark ones or both.")]
    public Polarity Polarity { get; set; }

    [Tunable("The share of the frames in which a pixel must be bad.", 0, 1)]
    public double MinimumShare { get; set; } = 0.8;

    /// <summary>The frames counted so far. Those after the 65,535th add nothing that matters, and are passed over.</summary>
    public int FrameCount { get; private set; }

    /// <exception cref="ArgumentException">The frame differs from the earlier ones in size, channels or bit depth.</exception>
    public void Add(Frame frame, ParallelOptions work)
    {
        if (_last is not null && Describe(_last) != Describe(frame))
        {
            throw new ArgumentException($"This frame is {Describe(frame)}, but those before it are {Describe(_last)}.");
        }

        if (FrameCount == ushort.MaxValue)
        {
            return;
        }

        var page = new Page(frame, Criteria.For(frame, Polarity, Sensitivity, maxSpeckSize: null), work);
        frame = page.Frame;
        DefectVotes[] votes = [.. frame.Color.Select((plane, channel) => DefectVotes.Of(plane, _last?.Color[channel], page))];

        (_steady ??= new(frame)).Add(page, votes);

        // In a scene, a line or a star stands out too, so there only a spot that is surely a defect counts at once.
        bool isScene = Needed(FrameCount + 1) < FaintRepeats && !votes.All(vote => vote.IsFeatureless);
        IReadOnlyList<Mask>? specks = isScene ? SpotSpecialist.SureSamples(page) : null;
        if (_last is null)
        {
            _plain = [.. frame.Color.Select(plane => new ushort[plane.Length])];
            _faint = [.. frame.Color.Select(plane => new ushort[plane.Length])];
        }

        for (int channel = 0; channel < votes.Length; channel++)
        {
            Tally(channel, specks?[channel] ?? votes[channel].Strong, votes[channel].Faint, page.NonFinite?.All[channel]);
        }

        _last = frame;
        FrameCount++;
    }

    /// <exception cref="InvalidOperationException">No frame has been added.</exception>
    public Findings Result()
    {
        Frame frame = _last ?? throw new InvalidOperationException("A defect map needs at least one frame.");
        int needed = Needed(FrameCount);
        Mask[] masks = [.. (needed >= FaintRepeats ? _faint : _plain).Select(counts => AtLeast(counts, needed, frame))];
        Motion motion = _steady!.Motion;
        if (motion.PointsStay && FrameCount >= SteadySites.FewestFrames)
        {
            // The stars of a still sky recur too, so only those of the recurring spots count that are surely defects.
            var page = new Page(frame, Criteria.For(frame, Polarity, Sensitivity, maxSpeckSize: null), new());
            masks = [.. masks.Zip(SpotSpecialist.SureSamples(page), MaskLogic.And)];
        }

        masks = [.. masks.Zip(_steady.Find(MinimumShare, motion), MaskLogic.Or)];
        long count = masks.Sum(mask => (long)mask.Count());
        string reason = Invariant($"Pixels that stand out or are stuck in at least {needed} of {FrameCount} frames: {count:N0}.");
        NoiseModel model = count == 0 ? NoiseModel.None : NoiseModel.HotPixels;
        return new(masks) { Diagnosis = new(model, (double)count / frame.SampleCount, reason) };
    }

    private static string Describe(Frame frame) =>
        Invariant($"{frame.Width}x{frame.Height} with {frame.Color.Count} channel(s) of {frame.BitDepth} bits");

    [MethodImpl(Jit.Hot)]
    private static Mask AtLeast(ushort[] counts, int needed, Frame frame)
    {
        var mask = new Mask(frame.Width, frame.Height);
        for (int i = 0; i < counts.Length; i++)
        {
            mask.Flags[i] = counts[i] >= needed ? Mask.Set : (byte)0;
        }

        return mask;
    }

    private int Needed(int frames) => Math.Max(1, (int)Math.Ceiling((MinimumShare * frames) - 1e-9));

    [MethodImpl(Jit.Hot)]
    private void Tally(int channel, Mask plain, Mask faint, Mask? notNumbers)
    {
        ushort[] plainCounts = _plain[channel], faintCounts = _faint[channel];
        for (int i = 0; i < plainCounts.Length; i++)
        {
            int isPlain = plain.Flags[i] | (notNumbers?.Flags[i] ?? 0);
            plainCounts[i] += (ushort)(isPlain & 1);
            faintCounts[i] += (ushort)((isPlain | faint.Flags[i]) & 1);
        }
    }
}
