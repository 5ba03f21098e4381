using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Methods;

/// <summary>
/// One page as detectors and restorers get it: a mosaic split into its colours, and gaps covered. It also turns their answers
/// back.
/// </summary>
internal sealed class Subject
{
    private readonly Frame _page, _planes;
    private readonly StandIns? _standIns;
    private readonly bool _isMosaic;

    /// <param name="page">The page of the file.</param>
    /// <param name="bayer">Whether the user said that it is a mosaic.</param>
    /// <param name="isAdaptive">Whether to heed undeclared gaps and mosaics too, which the published methods know nothing of.</param>
    public Subject(Frame page, bool bayer, bool isAdaptive)
    {
        (_page, _isMosaic) = (page, bayer || page.IsMosaic || (isAdaptive && Mosaics.IsMosaic(page)));
        _planes = _isMosaic ? BayerMosaic.Split(page) : page;
        Mask? gaps = isAdaptive ? Gaps.Of(page) : page.NoData;
        gaps = _isMosaic && gaps is not null ? BayerMosaic.Split(gaps).Aggregate(MaskLogic.Or) : gaps;
        _standIns = gaps is null ? null : new(gaps);
        Frame = _standIns?.Cover(_planes) ?? _planes;
    }

    public static Diagnosis NoPicture { get; } =
        new(NoiseModel.None, 0, "The page is not a picture (a mask, a spectrum or a map of counts), or holds no data.");

    public Frame Frame { get; }

    /// <summary>Whether a page is to be passed over.</summary>
    public static bool IsNoPicture(Frame page) => page.IsAuxiliary || page.NoData?.Flags.AsSpan().IndexOf((byte)0) < 0;

    /// <summary>Findings about <see cref="Frame"/>, as findings about the page.</summary>
    public Findings OfPage(Findings findings)
    {
        findings = _standIns?.Uncover(findings) ?? findings;
        return !_isMosaic ? findings : findings with
        {
            Masks = [BayerMosaic.Join(findings.Masks, _page)],
            Proposal = findings.Proposal is null ? null : BayerMosaic.Join(findings.Proposal, _page),
        };
    }

    /// <summary>The page, repaired by findings about it.</summary>
    public Frame Restore(IRestorer restorer, Findings findings, ParallelOptions work)
    {
        if (_isMosaic)
        {
            Frame? proposal = findings.Proposal is null ? null : BayerMosaic.Split(findings.Proposal);
            findings = findings with { Masks = BayerMosaic.Split(findings.Masks[0]), Proposal = proposal };
        }

        Frame repaired = restorer.Restore(Frame, _standIns?.Cover(findings) ?? findings, work);
        repaired = _standIns?.Uncover(repaired, _planes) ?? repaired;
        repaired = _isMosaic ? BayerMosaic.Join(repaired, _page) : repaired;
        return _page is { IsPremultiplied: true, Alpha: { } alpha }
            ? repaired with { Color = [.. repaired.Color.Zip(_page.Color, (plane, before) => WithinAlpha(plane, before, alpha))] }
            : repaired;
    }

    private static Plane WithinAlpha(Plane repaired, Plane before, Plane alpha)
    {
        Plane result = repaired.Clone();
        for (int y = 0; y < result.Height; y++)
        {
            for (int x = 0; x < result.Width; x++)
            {
                if (repaired[x, y] > alpha[x, y] && repaired[x, y] != before[x, y])
                {
                    result[x, y] = alpha[x, y];
                }
            }
        }

        return result;
    }
}
