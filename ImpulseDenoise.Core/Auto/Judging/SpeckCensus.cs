using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Judging;

/// <summary>Lists the sharp specks of a page, and tells those that look like defects from those that look like picture.</summary>
internal sealed class SpeckCensus
{
    private const int EnoughPeaks = 1500;
    private const int TinyPage = 1024;

    private readonly Frame _frame;
    private readonly UsedLevels _levels;
    private readonly Criteria _criteria;
    private readonly List<Speck> _specks = [];
    private long _scanned;

    public SpeckCensus(Frame frame, UsedLevels levels, Criteria criteria, CancellationToken cancellation)
    {
        _frame = frame;
        _levels = levels;
        _criteria = criteria;
        SpeckProbe[] probes = [.. frame.Color.Select((_, channel) => new SpeckProbe(frame, channel, levels, LargestSpeck(levels, criteria)))];
        HashSet<int>[] taken = [.. frame.Color.Select(_ => new HashSet<int>())];
        Collect(probes, taken, cancellation);
        HashSet<Speck> ruled = [.. InRows(speck => speck.Pixels[0] / frame.Width, frame.Height), .. InRows(speck => speck.Pixels[0] % frame.Width, frame.Width)];
        bool areMany = Places(_specks.Where(IsPastedOn)).Length >= 3;
        Defects = [.. _specks.Where(speck => IsInSensorData(speck)
            || (!ruled.Contains(speck) && ((areMany && IsPastedOn(speck)) || probes[speck.Channel].IsLonely(speck, taken[speck.Channel]))))];
    }

    public IReadOnlyList<Speck> Specks => _specks;

    /// <summary>The specks that are alone, and not in a row like the dots of a leader.</summary>
    public IReadOnlyList<Speck> Defects { get; }

    /// <summary>The share of samples that the specks cover.</summary>
    public double Density => (double)_specks.Sum(speck => speck.Pixels.Length) / _scanned;

    /// <summary>Whether defects are too many, and too evenly strewn, to be part of the scene.</summary>
    public bool IsWidespread
    {
        get
        {
            int[] places = Places(Defects);
            int districts = places.Select(pixel => (4 * (pixel / _frame.Width) / _frame.Height, 4 * (pixel % _frame.Width) / _frame.Width)).Distinct().Count();
            return places.Length >= Math.Max(16, 1e-4 * _scanned / _frame.Color.Count) * _criteria.Odds
                && districts >= 12 / Math.Max(1, 1 / _criteria.Strictness) && Defects.Count >= _specks.Count / 4;
        }
    }

    /// <summary>The defects that are plain beyond doubt, unless as many specks like them belong to the picture.</summary>
    public IReadOnlyList<Speck> Blatant
    {
        get
        {
            Speck[] blatant = [.. Defects.Where(IsBlatant)];
            return 2 * blatant.Length > _specks.Count(IsBlatant) ? blatant : [];
        }
    }

    /// <summary>A zinger in a sensor's own data spreads wider than a hot pixel in a finished picture.</summary>
    public static int LargestSpeck(UsedLevels levels, Criteria criteria) => criteria.MaxSpeckSize ?? (levels.IsDeep ? 49 : 9);

    /// <summary>Where specks are, each place once however many channels show it.</summary>
    public static int[] Places(IEnumerable<Speck> specks) => [.. specks.Select(speck => speck.Pixels[0]).Distinct()];

    /// <summary>A sensor's own data holds no punctuation, and its defects come in crowds.</summary>
    private bool IsInSensorData(Speck speck) => _levels.IsDeep && speck.Grain > 0 && speck.IsHigh;

    /// <summary>Bright, strong and flat-topped on a grainy ground: no lens draws that, and print is dark or has no grain.</summary>
    private bool IsPastedOn(Speck speck) => speck is { IsHigh: true, Grain: > 0, Fullness: >= 0.9f, Sharpness: >= 0.9f } && speck.Contrast >= _levels.Scale / 4;

    private bool IsBlatant(Speck speck)
    {
        // A scene seldom reaches black or white in one step, so a speck that does needs less else against it.
        bool isAtEnd = speck.Peak == (speck.IsHigh ? _levels.High : _levels.Low) && _levels.IsEndOfScale(speck.IsHigh, _frame.Color[0]);
        float share = _levels.IsDeep ? 0.05f : isAtEnd || _frame.PixelCount <= TinyPage ? 0.15f : 0.25f;
        float needed = Math.Max((isAtEnd ? 10 : 20) * speck.Grain, share * _levels.Scale);
        return speck.Sharpness >= 0.9 && speck.Fullness >= 0.8 && speck.Contrast >= _criteria.Strictness * needed;
    }

    private void Collect(SpeckProbe[] probes, HashSet<int>[] taken, CancellationToken cancellation)
    {
        const int Rows = 8;
        int bands = (_frame.Height + Rows - 1) / Rows, examined = 0;
        var peaks = new List<(int X, int Y, bool High)>();
        for (int visit = 0; visit < bands && (examined < EnoughPeaks || _frame.PixelCount <= TinyPage); visit++)
        {
            // A large prime stride visits every band once, and keeps the sample even if it ends early.
            cancellation.ThrowIfCancellationRequested();
            int top = (int)(visit * 2_654_435_761L % bands) * Rows, bottom = Math.Min(_frame.Height, top + Rows);
            for (int channel = 0; channel < probes.Length; channel++)
            {
                FindPeaks(_frame.Color[channel], top, bottom, peaks);
                examined += peaks.Count;
                _scanned += (long)(bottom - top) * _frame.Width;
                foreach ((int x, int y, bool high) in peaks)
                {
                    if (_criteria.Allows(high) && !taken[channel].Contains((y * _frame.Width) + x)
                        && probes[channel].Examine(x, y, high, 10 * _criteria.Strictness) is { Sharpness: >= 0.8f } speck)
                    {
                        _specks.Add(speck);
                        taken[channel].UnionWith(speck.Pixels);
                    }
                }
            }
        }
    }

    private void FindPeaks(Plane plane, int top, int bottom, List<(int X, int Y, bool High)> peaks)
    {
        peaks.Clear();
        if (_frame.PixelCount > TinyPage)
        {
            PeakScan.Run(plane, top, bottom, 12 * _levels.Step * _criteria.Strictness, peaks);
            return;
        }

        // On a tiny page impulses stand in each other's rings, and looking at every sample costs little.
        for (int i = top * plane.Width; i < bottom * plane.Width; i++)
        {
            peaks.Add((i % plane.Width, i / plane.Width, true));
            peaks.Add((i % plane.Width, i / plane.Width, false));
        }
    }

    /// <summary>The specks that share a row, or a column, with more others than chance would put there.</summary>
    private IEnumerable<Speck> InRows(Func<Speck, int> line, int lines) => _specks
        .GroupBy(speck => (speck.Channel, line(speck)))
        .Where(row => row.Count() >= 3 && lines > 1
            && new Rate(row.Count(), _specks.Count).Exceeds((double)_frame.SampleCount / _scanned / lines / _frame.Color.Count))
        .SelectMany(row => row);
}
