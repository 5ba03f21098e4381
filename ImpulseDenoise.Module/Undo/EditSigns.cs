using ImpulseDenoise.Imaging;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Undo;

/// <summary>
/// Looks for what no removal of impulse noise does to a picture. Whatever the method, that replaces scattered samples with values like
/// those around them. It does not shift whole areas, take out large marks, or bring in values of its own. No model is asked, so the
/// answer is the same in every release.
/// </summary>
internal sealed class EditSigns
{
    // Where this share of the replaced samples were pure black or white, the noise was salt-and-pepper, and a repair touches no others.
    private const double SaltAndPepperShare = 0.97;

    // With this share of its samples replaced, a page's noise runs together into clumps by chance.
    private const double DenseShare = 0.12;

    // The side of the squares in which a shift is looked for. It is larger than any speck.
    private const int SquareSide = 12;

    // A square has shifted if this share of it moved the same way.
    private const double ShiftedShare = 0.9;

    // Levels by which a sample must move to count towards a shift.
    private const int LeastShift = 3;

    // The same where every sample is coded again, which moves whole blocks.
    private const int LeastLossyShift = 8;

    // A square of twice that side has been retouched if this share of it moved slightly.
    private const double RetouchedShare = 0.65;

    // A mark of up to this many pixels may always be a speck.
    private const int SmallMark = 48;

    // A mark stands out if it is this many times the size that nine in ten of the page's changes stay under.
    private const int OutstandingSize = 12;

    // That usual size counts as at most this on a small page, lest the edits set it themselves.
    private const int MostUsualSize = 12;

    // Specks are larger on a finer scan, so that bound grows by one for each so many pixels of the page.
    private const int PixelsPerUsualSize = 500_000;

    // Clumps of dense noise, and the tracks that radiation leaves in a deep frame, may be this many times larger still.
    private const int ClumpAllowance = 4;

    // A dead row or column is long, but at most this wide.
    private const int LineWidth = 3;

    // A new value is compared with at least this many samples that stayed.
    private const int FewestWitnesses = 6;

    // They are sought up to this many pixels away.
    private const int FarthestWitness = 5;

    // Levels by which a new value may lie beyond its witnesses, besides half of their own spread.
    private const int Overshoot = 24;

    // In dense noise a fill is more of a guess. This, times the share of replaced samples, is the share of fills that may overshoot.
    private const double GuessAllowance = 0.01;

    // Blurring or sharpening moves samples in step with the picture's curvature: the two correlate by more than this.
    private const double FilterCorrelation = 0.55;

    private readonly PlaneChange _plane;
    private readonly sbyte[] _moves;
    private readonly int _replaced;
    private readonly CancellationToken _cancellation;

    private EditSigns(PlaneChange plane, CancellationToken cancellation)
    {
        (_plane, _moves, _cancellation) = (plane, plane.Moves(cancellation), cancellation);
        _replaced = Replaced().Count();
    }

    private int Width => _plane.Width;

    private int Height => _plane.Height;

    private double ReplacedShare => (double)_replaced / _moves.Length;

    /// <summary>What speaks of an edit, as the end of a sentence, or null. Both pages have one size and number of channels.</summary>
    public static string? In(Frame before, Frame after, bool isLossy, CancellationToken cancellation)
    {
        SampleRange shown = Preview.VisibleRange(after);
        return before.Color.Zip(after.Color, (old, now) => new EditSigns(new(old, now, shown), cancellation))
            .Select(signs => signs.Find(isLossy, isDeep: after.BitDepth > 8))
            .FirstOrDefault(sign => sign is not null);
    }

    private string? Find(bool isLossy, bool isDeep)
    {
        string? At(string sign, int? index) => index is int i ? $"{sign} near pixel {i % Width}, {i / Width}" : null;

        return At("pixels that were not noise have changed", isLossy || isDeep ? null : ChangeBesidesSaltAndPepper())
            ?? At("a whole area is lighter or darker", ShiftedSquare(isLossy ? LeastLossyShift : LeastShift))
            ?? At("an area has been retouched", isLossy ? null : RetouchedSquare())
            ?? At("something larger than a speck was added or taken out", LargeMark(isDeep))
            ?? At("something was added", ForeignValue())
            ?? (IsFiltered() ? "it has been blurred or sharpened" : null);
    }

    private bool IsReplaced(int index) => Math.Abs((int)_moves[index]) > PlaneChange.Strong;

    private IEnumerable<int> Replaced() => Enumerable.Range(0, _moves.Length).Where(IsReplaced);

    private int? ChangeBesidesSaltAndPepper()
    {
        (float black, float white) = _plane.OldExtremes();
        bool WasExtreme(int index) => _plane.Old(index % Width, index / Width) is float old && (old == black || old == white);

        // A few samples say too little about the kind of noise.
        bool isSaltAndPepper = _replaced > SmallMark && Replaced().Count(WasExtreme) >= SaltAndPepperShare * _replaced;
        return isSaltAndPepper
            ? Enumerable.Range(0, _moves.Length).Where(i => _moves[i] != 0 && !WasExtreme(i)).Cast<int?>().FirstOrDefault()
            : null;
    }

    private int? ShiftedSquare(int leastShift) =>
        SquareWhere(SquareSide, ShiftedShare, leastShift, sbyte.MaxValue)
        ?? SquareWhere(SquareSide, ShiftedShare, sbyte.MinValue, -leastShift);

    // Smudging or painting over changes nearly every sample of an area slightly, on a page where the repair changed few.
    private int? RetouchedSquare()
    {
        double changed = (double)_moves.Count(move => move != 0) / _moves.Length;
        return SquareWhere(2 * SquareSide, Math.Max(RetouchedShare, 3 * changed), -PlaneChange.Strong, PlaneChange.Strong);
    }

    // The first square in which this share of the samples moved, by an amount in this range.
    private int? SquareWhere(int side, double share, int lowest, int highest)
    {
        for (int top = 0; top + side <= Height; top += side / 3)
        {
            _cancellation.ThrowIfCancellationRequested();
            for (int left = 0; left + side <= Width; left += side / 3)
            {
                int others = 0, mostOthers = (int)Math.Floor((1 - share) * side * side);
                for (int y = top; y < top + side && others <= mostOthers; y++)
                {
                    foreach (sbyte move in _moves.AsSpan((y * Width) + left, side))
                    {
                        others += move != 0 && move >= lowest && move <= highest ? 0 : 1;
                    }
                }

                if (others <= mostOthers)
                {
                    return (top * Width) + left;
                }
            }
        }

        return null;
    }

    private int? LargeMark(bool isDeep)
    {
        Patch[] marks = [.. Patch.Find(Width, Height, index => IsReplaced(index) ? Math.Sign(_moves[index]) : 0, _cancellation)];
        if (marks.Length == 0)
        {
            return null;
        }

        int usual = marks.Select(mark => mark.Pixels).OrderBy(size => size).ElementAt((marks.Length - 1) * 9 / 10);
        int limit = Math.Max(SmallMark, OutstandingSize * Math.Min(usual, MostUsualSize + (_moves.Length / PixelsPerUsualSize)));
        limit *= isDeep || ReplacedShare > DenseShare ? ClumpAllowance : 1;
        return marks.Where(mark => mark.Pixels > limit && Math.Min(mark.Bounds.Width, mark.Bounds.Height) > LineWidth)
            .Select(mark => (int?)((mark.Bounds.Y * Width) + mark.Bounds.X))
            .FirstOrDefault();
    }

    private int? ForeignValue() =>
        Replaced().Where(IsForeign).Cast<int?>().ElementAtOrDefault((int)(GuessAllowance * ReplacedShare * _replaced));

    // A fill lies among the samples that stayed, or between those and the impulse.
    private bool IsForeign(int index)
    {
        (int x, int y) = (index % Width, index / Width);
        (float lowest, float highest, int witnesses) = (float.MaxValue, float.MinValue, 0);
        for (int reach = 2; reach <= FarthestWitness && witnesses < FewestWitnesses; reach++)
        {
            witnesses = 0;
            for (int row = Math.Max(0, y - reach); row <= Math.Min(Height - 1, y + reach); row++)
            {
                for (int column = Math.Max(0, x - reach); column <= Math.Min(Width - 1, x + reach); column++)
                {
                    if (!IsReplaced((row * Width) + column) && _plane.New(column, row) is float kept && float.IsFinite(kept))
                    {
                        (lowest, highest, witnesses) = (Math.Min(lowest, kept), Math.Max(highest, kept), witnesses + 1);
                    }
                }
            }
        }

        (float old, float now, float slack) = (_plane.Old(x, y), _plane.New(x, y), Overshoot + ((highest - lowest) / 2));
        return witnesses >= FewestWitnesses && ((now > highest + slack && now > old) || (now < lowest - slack && now < old));
    }

    private bool IsFiltered()
    {
        (double together, double moved, double curved) = (0, 0, 0);
        for (int y = 1; y < Height - 1; y++)
        {
            _cancellation.ThrowIfCancellationRequested();
            for (int x = 1; x < Width - 1; x++)
            {
                int move = _moves[(y * Width) + x];
                if (move == 0 || Math.Abs(move) > PlaneChange.Strong)
                {
                    continue;
                }

                float around = _plane.New(x - 1, y) + _plane.New(x + 1, y) + _plane.New(x, y - 1) + _plane.New(x, y + 1);
                double curve = around - (4 * _plane.New(x, y));
                (together, moved, curved) = (together + (move * curve), moved + (move * move), curved + (curve * curve));
            }
        }

        // A filter moves much of a page slightly. The few slight moves of a repair can correlate too.
        int slight = _moves.Count(move => move != 0) - _replaced;
        bool isWidespread = slight > _moves.Length / 4 && slight > _replaced;
        return isWidespread && Math.Abs(together) > FilterCorrelation * Math.Sqrt(moved * curved);
    }
}
