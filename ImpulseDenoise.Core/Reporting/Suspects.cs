using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>A change that a reviewer should see.</summary>
/// <param name="Area">What to show, with the change in its middle.</param>
/// <param name="Why">What singled it out, as the start of a caption.</param>
/// <param name="Risk">For ranking it against those of other pages.</param>
internal sealed record Place(Area Area, string Why, double Risk);

/// <summary>
/// Finds where a repair is likeliest to have done harm. A speck on blank paper is surely a speck. One beside print may have been a full
/// stop or an accent, and a large one may have been a mark of any kind.
/// </summary>
internal sealed class Suspects
{
    // The page is divided into cells of this side, and each cell keeps only its weightiest change.
    private const int CellSide = 4;

    // Print is beside a change if it is within this share of the page's longer side, which on a scan is about a letter's width.
    private const double ReachShare = 0.006;

    // On a small picture the reach is still this many cells.
    private const int LeastReach = 2;

    // A change that touches full black on white weighs this many times one on blank paper.
    private const int PrintWeight = 12;

    // A change is said to be beside detail from this share of that weight.
    private const double NotableDetail = 0.15;

    // Only so many of the weightiest cells are looked at closely, since dense noise leaves a change in every one.
    private const int MostExamined = 20_000;

    private const string Largest = "Largest changes";

    private readonly PageChange _change;
    private readonly int _across;
    private readonly int _down;
    private readonly byte[] _contrast;
    private readonly Suspect[] _suspects;

    public Suspects(PageChange change, CancellationToken cancellation)
    {
        (_change, _across, _down) = (change, Cells(change.Width), Cells(change.Height));
        _contrast = Contrasts(cancellation);
        _suspects = [.. WeightiestOfEachCell(cancellation).OrderByDescending(suspect => suspect.Weight).Take(MostExamined)
            .Select(suspect => suspect with { Detail = DetailBeside(suspect.Bounds) })];
    }

    /// <summary>Areas of at most this size, none with its change in an earlier one: the riskiest, the largest, then the rest.</summary>
    public IEnumerable<Place> Places(int width, int height)
    {
        List<Area> shown = [];
        Place? Next(IEnumerable<Suspect> ranked, string? why)
        {
            if (ranked.FirstOrDefault(suspect => !shown.Exists(area => Overlap(area, suspect.Bounds))) is not Suspect next)
            {
                return null;
            }

            shown.Add(Around(next.Bounds, Math.Min(width, _change.Width), Math.Min(height, _change.Height)));
            return new(shown[shown.Count - 1], why ?? (next.Detail >= NotableDetail ? "Changes beside detail" : Largest), next.Risk);
        }

        Suspect[] byRisk = [.. _suspects.OrderByDescending(suspect => suspect.Risk)];
        while ((shown.Count == 1 ? Next(_suspects, Largest) : Next(byRisk, null)) is Place place)
        {
            yield return place;
        }
    }

    private static int Cells(int pixels) => ((pixels - 1) / CellSide) + 1;

    private static bool Overlap(Area one, Area other) =>
        one.X < other.Right && other.X < one.Right && one.Y < other.Bottom && other.Y < one.Bottom;

    private Area Around(Area middle, int width, int height) => new(
        Math.Clamp(middle.X + ((middle.Width - width) / 2), 0, _change.Width - width),
        Math.Clamp(middle.Y + ((middle.Height - height) / 2), 0, _change.Height - height),
        width,
        height);

    // The span of brightness in each cell of the repaired page. Cells overlap by a pixel, so that no edge falls between two.
    private byte[] Contrasts(CancellationToken cancellation)
    {
        var contrast = new byte[_across * _down];
        for (int row = 0; row < _down; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            int top = row * CellSide;
            Preview strip = _change.AfterAt(new(0, top, _change.Width, Math.Min(CellSide + 1, _change.Height - top)));
            for (int column = 0; column < _across; column++)
            {
                (int darkest, int lightest) = (byte.MaxValue, 0);
                for (int y = 0; y < strip.Height; y++)
                {
                    for (int x = column * CellSide; x <= Math.Min((column + 1) * CellSide, strip.Width - 1); x++)
                    {
                        int green = strip.Rgb[(3 * ((y * strip.Width) + x)) + 1];
                        (darkest, lightest) = (Math.Min(darkest, green), Math.Max(lightest, green));
                    }
                }

                contrast[(row * _across) + column] = (byte)(lightest - darkest);
            }
        }

        return contrast;
    }

    // Slight changes count only on a page that has no others, as coding a JPEG again leaves them everywhere.
    private Dictionary<int, Suspect>.ValueCollection WeightiestOfEachCell(CancellationToken cancellation)
    {
        byte[] levels = _change.Levels;
        int least = Array.Exists(levels, level => level >= PageChange.StrongLevels) ? PageChange.StrongLevels : 1;
        Dictionary<int, Suspect> best = [];
        foreach (Patch patch in Patch.Find(_change.Width, _change.Height, index => levels[index] >= least ? 1 : 0, cancellation))
        {
            int cell = (patch.Bounds.Y / CellSide * _across) + (patch.Bounds.X / CellSide);
            double weight = Math.Sqrt(patch.Pixels) * StrongestIn(patch);
            if (!best.TryGetValue(cell, out Suspect? other) || other.Weight < weight)
            {
                best[cell] = new(patch.Bounds, weight);
            }
        }

        return best.Values;
    }

    // Along its middle row, which is enough for a ranking.
    private int StrongestIn(Patch patch)
    {
        int start = ((patch.Bounds.Y + (patch.Bounds.Height / 2)) * _change.Width) + patch.Bounds.X;
        int strongest = _change.Levels[patch.First];
        foreach (byte level in _change.Levels.AsSpan(start, patch.Bounds.Width))
        {
            strongest = Math.Max(strongest, level);
        }

        return strongest;
    }

    // From 0 on blank paper to 1 where the change touches black print.
    private double DetailBeside(Area bounds)
    {
        int reach = Math.Max(LeastReach, Cells((int)(ReachShare * Math.Max(_change.Width, _change.Height)) + 1));
        (int left, int right) = (bounds.X / CellSide, (bounds.Right - 1) / CellSide);
        (int top, int bottom) = (bounds.Y / CellSide, (bounds.Bottom - 1) / CellSide);
        double most = 0;
        for (int row = Math.Max(0, top - reach); row <= Math.Min(_down - 1, bottom + reach); row++)
        {
            for (int column = Math.Max(0, left - reach); column <= Math.Min(_across - 1, right + reach); column++)
            {
                int away = Math.Max(0, Math.Max(Math.Max(left - column, column - right), Math.Max(top - row, row - bottom)));
                most = Math.Max(most, _contrast[(row * _across) + column] * (1 - (away / (2.0 * reach))));
            }
        }

        return most / byte.MaxValue;
    }

    private sealed record Suspect(Area Bounds, double Weight)
    {
        public double Detail { get; init; }

        public double Risk => Weight * (1 + ((PrintWeight - 1) * Detail));
    }
}
