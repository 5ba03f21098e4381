using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// One pass over a sensor's frame, which flags what is sharper than its optics and weighs whether that is more than grain.
/// </summary>
internal sealed class DefectSurvey
{
    /// <summary>Normal grain passes this many deviations about once in fifty million samples.</summary>
    private const float Deviations = 5.5f;

    /// <summary>The most pixels of a cosmic ray's track and of a compact hit. What is larger is a line or a ring of the scene.</summary>
    private const int LargestTrack = 128, LargestHit = 49;

    /// <summary>A defect's outline is traced down to this many deviations, or to this share of its peak.</summary>
    private const float FootDeviations = 3, FootShare = 0.05f;

    /// <summary>In a frame without sources a spot goes whole, skirt and all, if one step in it is this share of its height.</summary>
    private const float HitSharpness = 0.65f;

    /// <summary>Light that another colour of a mosaic shows too, by this share and this many deviations, came through the lens.</summary>
    private const float EchoShare = 0.1f, EchoDeviations = 4;

    /// <summary>
    /// A line of the scene has more pixels than this. Its ridge is followed between these distances, in so many directions.
    /// </summary>
    private const int ShortestLine = 200, RidgeStart = 4, RidgeEnd = 12, RidgeAngles = 16, MostMisses = 2;

    private readonly Page _page;
    private readonly SpeckProbe _probe;
    private readonly Optics _optics;

    public DefectSurvey(Page page)
    {
        (_page, _probe, Masks) = (page, new(page.Frame), page.NewMasks());
        Peak[] peaks = new PeakSearch(page, Deviations * page.Criteria.Strictness).Run();
        _optics = new(peaks, _probe);
        double beyondGrain = peaks.Length == 0 ? 0 : page.Criteria.Strictness * GrainReach.Of(page.Frame.Color[0]);
        foreach (Peak peak in peaks)
        {
            page.Work.CancellationToken.ThrowIfCancellationRequested();
            if (Masks[peak.Channel][peak.X, peak.Y] || IsEchoed(peak))
            {
                continue;
            }

            if (IsOnLine(peak))
            {
                OnLines += _optics.IsTooSharp(peak, peak.X, peak.Y, (_, _) => false) ? 1 : 0;
            }
            else if (Flag(peak))
            {
                Count++;
                Evidence += Math.Max(0, Math.Log(peak.Contrast / Math.Max(beyondGrain, Deviations * peak.Noise), 2));
            }
        }
    }

    public Mask[] Masks { get; }

    public int Count { get; }

    /// <summary>The spots that are as sharp as defects, but were spared for lying on a line of the scene.</summary>
    public int OnLines { get; }

    /// <summary>Each defect adds one for each doubling of its height beyond what grain can reach.</summary>
    public double Evidence { get; }

    public bool HasSources => _optics.HasSources;

    private bool Flag(Peak peak)
    {
        Mask mask = Masks[peak.Channel];
        int? largest = _page.Criteria.MaxSpeckSize;
        if (_probe.Above(peak, Math.Max(FootDeviations * peak.Noise, FootShare * peak.Contrast), largest ?? LargestTrack) is not { } pixels)
        {
            return false;
        }

        if (!HasSources && _probe.Outline(peak, largest ?? LargestHit) is { Sharpness: >= HitSharpness } hit)
        {
            Array.ForEach(hit.Pixels, pixel => mask.Flags[pixel] = Mask.Set);
        }

        // Each defect that is found uncovers the next, as at the bend of a track.
        bool IsDefect(int x, int y) => (uint)x < mask.Width && (uint)y < mask.Height && mask[x, y];
        bool IsNext(int pixel) => mask.Flags[pixel] == 0 && _optics.IsTooSharp(peak, pixel % mask.Width, pixel / mask.Width, IsDefect);
        while (pixels.Where(IsNext).ToArray() is { Length: > 0 } found)
        {
            Array.ForEach(found, pixel => mask.Flags[pixel] = Mask.Set);
        }

        return mask[peak.X, peak.Y];
    }

    /// <summary>Whether a ridge runs on from the peak both ways, as part of something longer than any track.</summary>
    private bool IsOnLine(Peak peak)
    {
        float foot = FootDeviations * peak.Grain;
        bool RunsOn(double angle)
        {
            (double across, double down) = (Math.Cos(angle), Math.Sin(angle));
            float At(int along, int aside) => _probe.Rise(
                peak,
                peak.X + (int)Math.Round((along * across) - (aside * down)),
                peak.Y + (int)Math.Round((along * down) + (aside * across)));
            int misses = 0;
            for (int along = RidgeStart; along < RidgeEnd && misses <= MostMisses; along++)
            {
                float crest = Math.Max(At(along, 0), Math.Max(At(along, -1), At(along, 1)));
                misses += crest - Math.Max(At(along, -RidgeStart), At(along, RidgeStart)) > foot ? 0 : 1;
            }

            return misses <= MostMisses;
        }

        return _probe.Above(peak, foot, ShortestLine) is null
            && Enumerable.Range(0, RidgeAngles).Select(i => i * Math.PI / RidgeAngles)
                .Any(angle => RunsOn(angle) && RunsOn(angle + Math.PI));
    }

    private bool IsEchoed(Peak peak) => _page.Frame.Model == ColorModel.Mosaic && Enumerable.Range(0, Masks.Length)
        .Where(channel => channel != peak.Channel)
        .Select(channel => _probe.Measure(channel, peak.X, peak.Y, peak.Sign, peak.Grain))
        .Any(echo => echo.Contrast > Math.Max(EchoShare * peak.Contrast, EchoDeviations * echo.Noise));
}
