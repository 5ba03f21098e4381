using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>A page made ready to be examined, and what sort of page it is.</summary>
internal sealed class Page
{
    /// <summary>A picture this small may be an icon or a sprite, in which every pixel was placed on purpose.</summary>
    private const int IconPixels = 64 * 64;

    /// <summary>A sample is dark or light within this share of the way between the extremes.</summary>
    private const float NearEnd = 1 / 8f;

    private const int Sampled = 4096;

    private bool? _isPaper;

    public Page(Frame frame, Criteria criteria, ParallelOptions work)
    {
        NonFinite = NonFinite.Of(frame, work);
        Frame = NonFinite?.Filled ?? frame;
        Levels = UsedLevels.Of(Frame);
        (Criteria, Work) = (criteria, work);
    }

    /// <summary>Every sample of it is finite.</summary>
    public Frame Frame { get; }

    public NonFinite? NonFinite { get; }

    public UsedLevels Levels { get; }

    public Criteria Criteria { get; }

    public ParallelOptions Work { get; }

    /// <summary>Whether samples are a sensor's counts, and not the levels of a finished picture.</summary>
    public bool IsMeasurement =>
        Frame.BitDepth > 8 && Frame.Model is ColorModel.Gray or ColorModel.Mosaic && (!IsWidenedBytes || IsDarkField);

    /// <summary>Whether it has only the 256 levels of a picture that was made to be looked at.</summary>
    public bool IsFinished => Frame.BitDepth <= 8 || (IsWidenedBytes && !Frame.Color[0].IsFloat);

    /// <summary>Whether it is mostly dark, with sources or defects on it.</summary>
    public bool IsDarkField => ShareAt(Levels.Low, NearEnd * Levels.Span) > 0.5;

    /// <summary>Whether it is print, writing or drawing on paper.</summary>
    public bool IsPaper => _isPaper ??= PaperSigns.AreOn(this);

    public bool IsTiny => Frame.PixelCount <= IconPixels;

    /// <summary>Whether its two tones are ink and paper, and not a flat grey with impulses at one end.</summary>
    public bool IsBilevel => Levels.IsTwoValued
        && (Frame.BitDepth == 1 || Levels.IsEndOfScale(false, Frame.Color[0]) == Levels.IsEndOfScale(true, Frame.Color[0]));

    /// <summary>What the networks, which know only 8 bits, are to take for black and white.</summary>
    public SampleRange Shown => Frame.BitDepth <= 8 || IsWidenedBytes ? Frame.Range : new(Levels.Low, Levels.Low + Levels.Scale);

    /// <summary>Every sample that stands out.</summary>
    public Peak[] Peaks => field ??= new PeakSearch(this).All();

    private bool IsWidenedBytes => Levels.Step * (byte.MaxValue + 2) >= Frame.Range.Span;

    /// <summary>The same page with other samples.</summary>
    public Page With(Frame frame) => new(frame, Criteria, Work);

    public Mask[] NewMasks() => [.. Frame.Color.Select(_ => new Mask(Frame.Width, Frame.Height))];

    public double ShareOf(IEnumerable<Mask> masks) => (double)masks.Sum(mask => (long)mask.Count()) / Frame.SampleCount;

    /// <summary>Roughly, the share of the first channel that lies within a distance of a value.</summary>
    public double ShareAt(float value, float distance = 0)
    {
        Plane plane = Frame.Color[0];
        int stride = (plane.Length / Sampled) | 1, near = 0, seen = 0;
        for (int i = 0; i < plane.Length; i += stride, seen++)
        {
            near += Math.Abs(plane[i % plane.Width, i / plane.Width] - value) <= distance ? 1 : 0;
        }

        return (double)near / seen;
    }
}
