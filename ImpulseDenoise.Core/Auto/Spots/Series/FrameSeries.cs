using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots.Series;

/// <summary>What the other frames of a series say of one. It is complete once the series is finished.</summary>
internal sealed class SeriesEvidence(Frame frame)
{
    private readonly (int, int, int) _shape = (frame.Width, frame.Height, frame.Color.Count);

    /// <summary>For each channel, the indices of the samples that passing hits struck in this frame.</summary>
    public int[][] Hits { get; set; } = [];

    /// <summary>The same for the bad sites, which all frames share.</summary>
    public int[][] Sites { get; set; } = [];

    public int Frames { get; set; }

    /// <summary>False if the file has been replaced by one of another size since it was surveyed.</summary>
    public bool Fits(Frame page) => _shape == (page.Width, page.Height, page.Color.Count);
}

/// <summary>Takes the frames of one camera in order, and holds only three of them at a time. Not for several threads at once.</summary>
internal sealed class FrameSeries
{
    /// <summary>A site can hide in a bright or busy part of some frames.</summary>
    private const double LeastShare = 0.7;

    private readonly List<(Page Page, SeriesEvidence Evidence)> _window = [];
    private readonly List<SeriesEvidence> _all = [];
    private SteadySites? _sites;

    public SeriesEvidence Add(Page page)
    {
        _sites ??= new(page.Frame);
        _sites.Add(page, [.. page.Frame.Color.Select(plane => DefectVotes.Deviating(plane, page))]);
        _all.Add(new(page.Frame));
        _window.Add((page, _all[^1]));
        if (_window.Count > SteadySites.FewestFrames)
        {
            _window.RemoveAt(0);
        }

        if (_all.Count == SteadySites.FewestFrames)
        {
            FindHits(own: 0, first: 1, second: 2);
        }

        if (_all.Count >= SteadySites.FewestFrames)
        {
            FindHits(own: 1, first: 0, second: 2);
        }

        return _all[^1];
    }

    public void Finish()
    {
        if (_sites is not { FrameCount: >= SteadySites.FewestFrames })
        {
            return;
        }

        FindHits(own: 2, first: 1, second: 0);
        int[][] sites = [.. _sites.Find(LeastShare, _sites.Motion).Select(mask => mask.IndicesIn(0, mask.Height))];
        _all.ForEach(evidence => (evidence.Sites, evidence.Frames) = (sites, _all.Count));
    }

    private void FindHits(int own, int first, int second)
    {
        Frame FrameAt(int place) => _window[place].Page.Frame;
        int pace = (second - own) / (first - own);
        _window[own].Evidence.Hits = new PassingHits(_window[own].Page, FrameAt(first), FrameAt(second), pace).Find();
    }
}
