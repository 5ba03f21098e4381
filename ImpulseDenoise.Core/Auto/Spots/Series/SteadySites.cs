using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots.Series;

/// <summary>Finds what keeps its place while the scene moves, however faint or soft. It keeps a few counts for each sample.</summary>
internal sealed class SteadySites(Frame shape)
{
    /// <summary>Two frames often agree by chance; three almost never do.</summary>
    public const int FewestFrames = 3;

    /// <summary>Summed over the frames, grain passes this many of its deviations about once in thirty million samples.</summary>
    private const double SummedDeviations = 5.5;

    /// <summary>What stands out by this many deviations on average is a site, however strong the sensor's own pattern.</summary>
    private const double PlainDeviations = 4.2;

    /// <summary>The median size of a normal value, in deviations.</summary>
    private const double MedianSize = 0.6745;

    private const int Sampled = 4096;

    /// <summary>The most pixels of a bad site. What is larger is lettering, a line or a still part of the scene.</summary>
    private const int Largest = 30;

    /// <summary>A site of this many pixels is soft, as demosaicing leaves it.</summary>
    private const int Soft = 5;

    /// <summary>A site this near to something larger that stays may be a dot of the same lettering.</summary>
    private const int Clearance = 10;

    private readonly SceneMotion _motion = new(shape.Width, shape.Height);
    private readonly int[][] _sums = [.. shape.Color.Select(plane => new int[plane.Length])];

    /// <summary>The frames in which a sample stood above its surroundings, less those in which it stood below.</summary>
    private readonly short[][] _leads = [.. shape.Color.Select(plane => new short[plane.Length])];
    private readonly (int Width, int Height) _shape = (shape.Width, shape.Height);
    private double _grain;

    public int FrameCount { get; private set; }

    public Motion Motion => _motion.Result(_grain / FrameCount);

    /// <summary>Frames after the 32,767th add nothing that matters, and are passed over.</summary>
    public void Add(Page page, IReadOnlyList<DefectVotes> votes)
    {
        if (FrameCount == short.MaxValue)
        {
            return;
        }

        _motion.Add(page);
        for (int channel = 0; channel < votes.Count; channel++)
        {
            Tally(votes[channel].Deviations, _sums[channel], _leads[channel]);
        }

        _grain += votes[votes.Count / 2].Grain;
        FrameCount++;
    }

    /// <summary>For each channel, the samples that stand out in this share of the frames where the scene moves.</summary>
    public Mask[] Find(double share, Motion motion)
    {
        Mask[] steady = [.. _sums.Select((_, channel) => Steady(channel, share))], sites = [.. steady.Select(_ => NewMask())];
        Mask lettering = NewMask();
        List<(int Channel, int[] Pixels)> small = [];
        var blob = new Blob(_shape.Width, _shape.Height);
        for (int channel = 0; channel < steady.Length; channel++)
        {
            Mask left = steady[channel];
            foreach ((int x, int y) in left.Flagged())
            {
                int[] pixels = blob.Grow(x, y, int.MaxValue, (column, row) => left[column, row])!;
                Array.ForEach(pixels, pixel => left.Flags[pixel] = 0);
                if (pixels.Length <= Largest)
                {
                    small.Add((channel, pixels));
                    continue;
                }

                Array.ForEach(pixels, pixel => lettering.Flag(Round(pixel, Clearance)));
            }
        }

        foreach ((int channel, int[] pixels) in small)
        {
            if (pixels.All(pixel => lettering.Flags[pixel] == 0 && motion.MovesAt(pixel % _shape.Width, pixel / _shape.Width)))
            {
                // A soft site lifts the median that it is measured from, which hides its rim.
                int rim = pixels.Length >= Soft ? 1 : 0;
                Array.ForEach(pixels, pixel => sites[channel].Flag(Round(pixel, rim)));
            }
        }

        return sites;
    }

    [MethodImpl(Jit.Hot)]
    private static void Tally(sbyte[] deviations, int[] sums, short[] leads)
    {
        for (int i = 0; i < deviations.Length; i++)
        {
            int deviation = deviations[i];
            sums[i] += deviation;

            // Each sign bit is that of a comparison with one deviation, which a branch would guess wrongly too often.
            leads[i] += (short)(((deviation + DefectVotes.StepsInDeviation) >> 31) - ((DefectVotes.StepsInDeviation - deviation) >> 31));
        }
    }

    private Area Round(int pixel, int reach) => Places.Round(pixel % _shape.Width, pixel / _shape.Width, reach);

    private Mask NewMask() => new(_shape.Width, _shape.Height);

    [MethodImpl(Jit.Hot)]
    private Mask Steady(int channel, double share)
    {
        (Mask mask, int[] sums, short[] leads) = (NewMask(), _sums[channel], _leads[channel]);

        // Every sensor has a faint pattern of its own, which does not average out, so the scatter of the sums is measured.
        int[] sizes = [.. sums.Where((_, i) => i % ((sums.Length / Sampled) | 1) == 0).Select(Math.Abs).OrderBy(size => size)];
        double scatter = Math.Max(sizes[sizes.Length / 2] / MedianSize, DefectVotes.StepsInDeviation * Math.Sqrt(FrameCount));
        double leastSum = Math.Min(SummedDeviations * scatter, PlainDeviations * DefectVotes.StepsInDeviation * FrameCount);
        double leastLead = Math.Max(FewestFrames, share * FrameCount);
        for (int i = 0; i < sums.Length; i++)
        {
            mask.Flags[i] = Math.Abs(sums[i]) > leastSum && Math.Abs((int)leads[i]) >= leastLead ? Mask.Set : (byte)0;
        }

        return mask;
    }
}
