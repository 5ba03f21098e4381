using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using static ImpulseDenoise.Neural.Floats;
using Plane = ImpulseDenoise.Imaging.Plane;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>
/// Describes peaks to the network, as tools/trainer/spots/peaks.py does. Each is turned so that its higher neighbours lie to the right
/// and below, and is measured in its own height. It keeps buffers, so each thread needs its own.
/// </summary>
internal sealed unsafe class PeakView(Page page, Frame frame)
{
    /// <summary>How far the peak's own plane is seen sample by sample.</summary>
    private const int OwnReach = 6;

    /// <summary>How far it is also seen against the grain.</summary>
    private const int GrainReach = 3;

    /// <summary>How far it is also seen on a linear scale.</summary>
    private const int ExactReach = 2;

    /// <summary>How far the other channels of a colour picture are seen.</summary>
    private const int OtherReach = 4;

    /// <summary>How far the samples of all colours of a mosaic are seen.</summary>
    private const int WovenReach = 3;

    /// <summary>The wider surroundings are seen as the extremes of square cells of this side.</summary>
    private const int Cell = 5;

    /// <summary>The cells in a row.</summary>
    private const int Cells = 7;

    private const int WideSide = Cell * Cells, WideReach = WideSide / 2;

    /// <summary>Room for the widest vector to run past the end of a row.</summary>
    private const int Slack = 16;

    private readonly float[] _wide = new float[Square(WideReach) + Slack], _other = new float[Square(OtherReach)];
    private float* _next;

    public static Lean LeanOf(Plane plane, in Peak peak)
    {
        float left = peak.Sign * Vicinity.At(plane, peak.X - 1, peak.Y), right = peak.Sign * Vicinity.At(plane, peak.X + 1, peak.Y);
        float above = peak.Sign * Vicinity.At(plane, peak.X, peak.Y - 1), below = peak.Sign * Vicinity.At(plane, peak.X, peak.Y + 1);
        return new(left > right ? -1 : 1, above > below ? -1 : 1, Math.Max(above, below) > Math.Max(left, right));
    }

    [MethodImpl(Jit.Hot)]
    public void Describe(in Peak peak, float* features)
    {
        Plane plane = frame.Color[peak.Channel];
        Lean lean = LeanOf(plane, peak);
        _next = features;
        Vicinity.Read(plane, peak.X, peak.Y, WideReach, _wide);
        float* own = TakeSquare(_wide, WideReach, OwnReach, lean, peak.Sign, peak.Ground);
        float sameness = Sameness(own);
        Root(own, peak.Height);
        for (float* near = TakeSquare(_wide, WideReach, GrainReach, lean, peak.Sign, peak.Ground); near < _next; near++)
        {
            *near = 2 * *near / (Math.Abs(*near) + (6 * peak.Grain));
        }

        for (float* exact = TakeSquare(_wide, WideReach, ExactReach, lean, peak.Sign, peak.Ground); exact < _next; exact++)
        {
            *exact = 2 * Math.Clamp(*exact / peak.Height, -1.5f, 1.5f);
        }

        float* rest = _next;
        int othersAtEnd = TakeOtherChannels(peak, lean);
        TakeWoven(peak, lean);
        TakeCells(peak, lean);
        Root(rest, peak.Height);
        TakeFacts(peak, lean, othersAtEnd, sameness);
    }

    private static int Square(int reach) => ((2 * reach) + 1) * ((2 * reach) + 1);

    /// <summary>The root keeps a faint skirt in view beside the peak itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Rooted(Vector<float> share)
    {
        Vector<float> rooted = share / Vector.SquareRoot(Vector.Abs(share) + new Vector<float>(0.02f));
        return 2 * Vector.Max(Vector.Min(rooted, new(1.9f)), new(-1.9f));
    }

    /// <summary>The share of the samples that equal the one before, which tells a drawing from a photograph.</summary>
    [MethodImpl(Jit.Hot)]
    private static float Sameness(float* own)
    {
        const int Side = (2 * OwnReach) + 1;
        int same = 0;
        for (float* row = own; row < own + (Side * Side); row += Side)
        {
            for (int i = 1; i < Side; i++)
            {
                same += row[i] == row[i - 1] ? 1 : 0;
            }
        }

        return (float)same / (Side * (Side - 1));
    }

    /// <summary>For each place along a wide row, the extremes of as many samples as a cell has on a side, a step apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Extremes(float* highs, float* lows, int step, float* highest, float* lowest)
    {
        for (int x = 0; x < WideSide; x += VectorLength)
        {
            Vector<float> most = At(highs + x), least = At(lows + x);
            for (int i = x + step; i < x + (Cell * step); i += step)
            {
                (most, least) = (Vector.Max(most, At(highs + i)), Vector.Min(least, At(lows + i)));
            }

            At(highest + x) = most;
            At(lowest + x) = least;
        }
    }

    private static float Flag(bool holds) => holds ? 1 : 0;

    private static float Log(float ratio, float most) => Math.Min(most, (float)Math.Log(ratio));

    private float EndFor(in Peak peak) => peak.Sign > 0 ? page.Levels.High : page.Levels.Low;

    /// <summary>The last vector runs into features that are yet to be written.</summary>
    [MethodImpl(Jit.Hot)]
    private void Root(float* from, float height)
    {
        for (float scale = 1 / height; from < _next; from += VectorLength)
        {
            At(from) = Rooted(At(from) * scale);
        }
    }

    private void TakeZeros(int count)
    {
        new Span<float>(_next, count).Clear();
        _next += count;
    }

    /// <summary>Appends the rises in the middle of a square of samples, turned, and returns where they start.</summary>
    [MethodImpl(Jit.Hot)]
    private float* TakeSquare(float[] samples, int samplesReach, int reach, Lean lean, int sign, float ground)
    {
        float* start = _next, next = start;
        int side = (2 * samplesReach) + 1, along = lean.Index(1, 0, side), between = lean.Index(0, 1, side);
        for (int row = -reach; row <= reach; row++)
        {
            for (int column = -reach; column <= reach; column++)
            {
                *next++ = sign * (samples[(side * side / 2) + (row * between) + (column * along)] - ground);
            }
        }

        _next = next;
        return start;
    }

    /// <summary>Green comes first, or red if the peak is green. Returns how many are at the end of the scale.</summary>
    private int TakeOtherChannels(in Peak peak, Lean lean)
    {
        if (frame.Model != ColorModel.Rgb)
        {
            TakeZeros(2 * Square(OtherReach));
            return 0;
        }

        int atEnd = 0;
        for (int slot = 0; slot < 2; slot++)
        {
            Plane other = frame.Color[Outline.OtherChannel(peak.Channel, slot)];
            Vicinity.Read(other, peak.X, peak.Y, OtherReach, _other);
            TakeSquare(_other, OtherReach, OtherReach, lean, peak.Sign, Vicinity.Ring(other, peak.X, peak.Y).Ground);
            atEnd += other[peak.X, peak.Y] == EndFor(peak) ? 1 : 0;
        }

        return atEnd;
    }

    /// <summary>Light shows in the touching samples of the other colours, and a bad site does not.</summary>
    private void TakeWoven(in Peak peak, Lean lean)
    {
        if (frame.Model != ColorModel.Mosaic)
        {
            TakeZeros(Square(WovenReach));
            return;
        }

        Span<float> grounds = stackalloc float[frame.Color.Count];
        for (int site = 0; site < grounds.Length; site++)
        {
            grounds[site] = Vicinity.Ring(frame.Color[site], peak.X, peak.Y).Ground;
        }

        for (int down = -WovenReach, i = 0; down <= WovenReach; down++)
        {
            for (int across = -WovenReach; across <= WovenReach; across++)
            {
                int x = (2 * peak.X) + (peak.Channel % 2) + across, y = (2 * peak.Y) + (peak.Channel / 2) + down;
                int site = (2 * (y & 1)) + (x & 1);
                _other[i++] = Vicinity.At(frame.Color[site], x >> 1, y >> 1) - grounds[site];
            }
        }

        TakeSquare(_other, WovenReach, WovenReach, lean, peak.Sign, 0);
    }

    /// <summary>The greatest rise in each cell, and then the least.</summary>
    [MethodImpl(Jit.Hot)]
    private void TakeCells(in Peak peak, Lean lean)
    {
        // First the extremes of each column in each row of cells, and then those of each run of such columns.
        const int Step = Slack + WideSide;
        float* highest = stackalloc float[Cells * Step], lowest = stackalloc float[Cells * Step];
        fixed (float* wide = _wide)
        {
            for (int row = 0; row < Cells; row++)
            {
                float* top = wide + (row * Cell * WideSide);
                Extremes(top, top, WideSide, highest + (row * Step), lowest + (row * Step));
            }
        }

        for (int row = 0; row < Cells; row++)
        {
            Extremes(highest + (row * Step), lowest + (row * Step), 1, highest + (row * Step), lowest + (row * Step));
        }

        for (int cell = 0; cell < Cells * Cells; cell++)
        {
            (int across, int down) = lean.Step((cell % Cells) - (Cells / 2), (cell / Cells) - (Cells / 2));
            int at = ((down + (Cells / 2)) * Step) + ((across + (Cells / 2)) * Cell);
            _next[cell] = peak.Rise(peak.Sign > 0 ? highest[at] : lowest[at]);
            _next[cell + (Cells * Cells)] = peak.Rise(peak.Sign > 0 ? lowest[at] : highest[at]);
        }

        _next += 2 * Cells * Cells;
    }

    private void TakeFacts(in Peak peak, Lean lean, int othersAtEnd, float sameness)
    {
        (UsedLevels levels, bool isColour) = (page.Levels, frame.Model == ColorModel.Rgb);
        float value = frame.Color[peak.Channel][peak.X, peak.Y];
        int toEdge = Math.Min(Math.Min(peak.X, peak.Y), Math.Min(frame.Width - 1 - peak.X, frame.Height - 1 - peak.Y));
        ReadOnlySpan<float> facts =
        [
            peak.Sign,
            Flag(lean.IsUpright),
            (Log(peak.Height / peak.Grain, most: 8) / 2) - 1,
            Log(peak.Height / levels.Step, most: 5) - 3,
            Log(peak.Grain / levels.Step, most: 3),
            2 * peak.Spread / peak.Height,
            2 * (value - levels.Low) / levels.Span,
            2 * (float)Math.Sqrt(peak.Height / levels.Span),
            Rooted(new((peak.Ground - levels.Low) / peak.Height))[0],
            2 * Flag(value == EndFor(peak)),
            othersAtEnd,
            2 * Flag(page.IsFinished && value == frame.Range.Max),
            2 * Flag(value == 0),
            3 * sameness,
            Flag(!page.IsFinished),
            Flag(isColour),
            Flag(frame.Model == ColorModel.Mosaic),
            Flag(isColour && peak.Channel == 1),
            Flag(isColour && peak.Channel == 2),
            Flag(toEdge < 2),
        ];
        facts.CopyTo(new Span<float>(_next, facts.Length));
    }
}

/// <summary>How a peak is turned for the network.</summary>
/// <param name="Across">-1 if it is mirrored from left to right, and otherwise 1.</param>
/// <param name="Down">The same from top to bottom.</param>
/// <param name="IsUpright">Whether rows and columns change places.</param>
internal readonly record struct Lean(int Across, int Down, bool IsUpright)
{
    /// <summary>The step on the page for a step in the network's view.</summary>
    public (int X, int Y) Step(int column, int row) => IsUpright ? (Across * row, Down * column) : (Across * column, Down * row);

    /// <summary>The same in rows of this length.</summary>
    public int Index(int column, int row, int stride) => Step(column, row).X + (Step(column, row).Y * stride);
}
