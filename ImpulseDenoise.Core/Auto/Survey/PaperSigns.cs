using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>
/// Tells from a sample of pixels whether a page is paper: mostly an even, light ground, on which the ink runs in strokes.
/// Particles and masks have blobs instead, photographs have broad middle tones, and screens and plots repeat their levels exactly.
/// </summary>
internal sealed class PaperSigns
{
    private const int Sampled = 12000;

    /// <summary>The ink is followed from at most so many of the sampled pixels.</summary>
    private const int Followed = 700;

    /// <summary>In pixels: a page with a shorter side is an icon or a strip.</summary>
    private const int LeastSide = 80;

    /// <summary>Of 255: paper is at least this light.</summary>
    private const float DarkestPaper = 120;

    /// <summary>Ground is even where two pixels this far apart differ by no more than <see cref="Grain"/>.</summary>
    private const int Stride = 3;

    /// <summary>Of 255.</summary>
    private const float Grain = 20;

    /// <summary>What is darker than this share of the paper's shade is ink.</summary>
    private const float InkShade = 0.7f;

    /// <summary>What is lighter than this share of it is clean paper. In a photograph, dark parts fade out more slowly.</summary>
    private const float CleanShade = 0.85f;

    /// <summary>Ink that is lighter than this share of the paper's shade is a middle tone.</summary>
    private const float MiddleShade = 0.25f;

    /// <summary>At least this share of a page is even paper, even under salt-and-pepper.</summary>
    private const double LeastPaper = 0.45;

    /// <summary>At most this share is an even middle tone.</summary>
    private const double MostMiddleTones = 0.08;

    /// <summary>Ground that is light but uneven, salt aside, is at most this share of the even paper.</summary>
    private const double MostRough = 0.2;

    /// <summary>Ink is broad if more than this share of it is even.</summary>
    private const double BroadInk = 0.36;

    /// <summary>In pixels: the shade of the ground is compared over this distance.</summary>
    private const int CloudReach = 16;

    /// <summary>The ground is clouded if it then differs by half of <see cref="Grain"/> in more than this share of places.</summary>
    private const double CloudedShare = 0.11;

    /// <summary>Of 255: a ground that has this much more blue than red is sky or water.</summary>
    private const float MostBlue = 40;

    /// <summary>In pixels: how far ink is followed in each direction.</summary>
    private const int Reach = 40;

    /// <summary>A stroke is at least this many times as long as it is wide.</summary>
    private const float Slender = 2.6f;

    /// <summary>In pixels: shorter ink is a speck, and counts neither as a stroke nor as a blob.</summary>
    private const int ShortestStroke = 6;

    /// <summary>At least this share of the ink that is not specks or solid black lies in strokes.</summary>
    private const double LeastStrokes = 0.35;

    /// <summary>It takes this many sampled strokes to tell.</summary>
    private const int FewestStrokes = 6;

    /// <summary>A sheet with less ink than this share, specks aside, is blank.</summary>
    private const double BlankInk = 0.004;

    /// <summary>A picture was drawn by a program if this share of its strokes' middle tones repeat exactly along them.</summary>
    private const double DrawnRepeats = 0.3;

    /// <summary>In pixels: the least height of a whole sheet, which is a letter or A4 page at about 90 dpi.</summary>
    private const int ShortestSheet = 990;

    private static readonly (int X, int Y)[] Directions = [(1, 0), (0, 1), (1, 1), (1, -1)];

    private readonly Page _page;
    private readonly Plane[] _planes;
    private readonly int _width, _height;
    private readonly float _black, _gain;
    private readonly float _paper;
    private readonly bool _isInverted;

    private PaperSigns(Page page)
    {
        (_page, _planes, _width, _height) = (page, [.. page.Frame.Color], page.Frame.Width, page.Frame.Height);
        SampleRange shown = page.Levels.IsTwoValued ? new(page.Levels.Low, page.Levels.High) : page.Shown;
        (_black, _gain) = (shown.Min, byte.MaxValue / shown.Span);
        float[] levels = new float[Sampled / 8];
        for (int i = 0; i < levels.Length; i++)
        {
            (int x, int y) = Place(i);
            levels[i] = Light(x, y);
        }

        Array.Sort(levels);
        _isInverted = page.Levels.IsTwoValued && levels[levels.Length / 2] < DarkestPaper;
        _paper = _isInverted ? byte.MaxValue : levels[levels.Length * 3 / 5];
    }

    /// <summary>Whether it has the size and the upright shape of a whole sheet.</summary>
    private bool IsSheet => _height >= ShortestSheet && 10 * _height >= 12 * _width && 10 * _height <= 17 * _width;

    public static bool AreOn(Page page) =>
        page.Frame is { Model: not ColorModel.Mosaic, NoData: null, Width: >= LeastSide, Height: >= LeastSide }
        && !page.Frame.Color[0].IsFloat && page.Levels.Span > 0 && new PaperSigns(page).IsPaper();

    [MethodImpl(Jit.Hot)]
    private bool IsPaper()
    {
        // White lines on black are mostly masks and edge maps, unless they fill a whole sheet.
        if (_paper < DarkestPaper || (_isInverted && !IsSheet))
        {
            return false;
        }

        int paper = 0, middle = 0, rough = 0;
        float blue = 0;
        List<(int X, int Y)> inked = [];
        for (int i = 0; i < Sampled && i - paper <= (1 - LeastPaper) * Sampled; i++)
        {
            (int x, int y) = Place(i);
            (float level, float other) = (Light(x, y), Light(x + Stride, y + Stride));
            bool isEven = Math.Abs(level - other) <= Grain;
            if (level < InkShade * _paper)
            {
                inked.Add((x, y));
                middle += isEven && level > MiddleShade * _paper && Math.Abs(level - Light(x - Stride, y + Stride)) <= Grain ? 1 : 0;
            }
            else if (isEven)
            {
                paper++;
                blue += _page.Frame.Model == ColorModel.Rgb ? _gain * (_planes[2][x, y] - _planes[0][x, y]) : 0;
            }
            else if (other >= InkShade * _paper && Math.Max(level, other) < byte.MaxValue)
            {
                rough++;
            }
        }

        return paper >= LeastPaper * Sampled && middle <= MostMiddleTones * Sampled && rough <= MostRough * paper
            && blue <= MostBlue * paper && (IsSheet || !(IsInkBroad(inked) && IsGroundClouded())) && IsPrint(inked);
    }

    /// <summary>Whether the ink lies in a few large shapes, as the dark things of a photograph do, and not in many thin strokes.</summary>
    private bool IsInkBroad(List<(int X, int Y)> inked)
    {
        // Specks of noise would make any ink seem thin.
        bool IsSpeck((int X, int Y) at) => Directions.Take(2).All(step =>
            Math.Min(Light(at.X + step.X, at.Y + step.Y), Light(at.X - step.X, at.Y - step.Y)) >= InkShade * _paper);
        return inked.Count(at => Math.Abs(Light(at.X, at.Y) - Light(at.X + Stride, at.Y + Stride)) <= Grain)
            > BroadInk * inked.Count(at => !IsSpeck(at));
    }

    /// <summary>Whether the light ground changes over short distances, as clouds and walls do and paper does not.</summary>
    private bool IsGroundClouded()
    {
        float? Ground(int x, int y) =>
            Light(x, y) is var level && Light(x + Stride, y + Stride) is var other
            && level >= InkShade * _paper && Math.Abs(level - other) <= Grain ? (level + other) / 2 : null;
        int pairs = 0, unlike = 0;
        for (int i = 0; i < Sampled / 4; i++)
        {
            (int x, int y) = Place(i);
            if (x + CloudReach + Stride < _width && y + CloudReach + Stride < _height
                && Ground(x, y) - Ground(x + CloudReach, y + CloudReach) is { } change)
            {
                pairs++;
                unlike += Math.Abs(change) > Grain / 2 ? 1 : 0;
            }
        }

        return unlike > CloudedShare * pairs;
    }

    [MethodImpl(Jit.Hot)]
    private bool IsPrint(List<(int X, int Y)> inked)
    {
        int strokes = 0, blobs = 0, toned = 0, repeated = 0, followed = Math.Min(Followed, inked.Count);
        foreach ((int x, int y) in inked.Take(followed))
        {
            (float shortest, float longest, bool isCrisp) = Extent(x, y);
            if (longest >= ShortestStroke && longest >= Slender * shortest && isCrisp)
            {
                strokes++;
                bool isToned = Light(x, y) > MiddleShade * _paper;
                toned += isToned ? 1 : 0;
                repeated += isToned && Repeats(x, y) ? 1 : 0;
            }
            else if (longest >= ShortestStroke && (shortest < Reach / 2 || !(IsSheet || _page.Levels.IsTwoValued)))
            {
                // The black round a scanned sheet does not count against it.
                blobs++;
            }
        }

        bool hasStrokes = strokes >= FewestStrokes && strokes >= LeastStrokes * (strokes + blobs);
        bool isBlank = !_isInverted && (strokes + blobs) * inked.Count <= BlankInk * Sampled * followed;
        bool mayBeScreen = _planes.Length > 1 || Math.Min(_width, _height) < ShortestSheet;
        return IsSheet ? hasStrokes || isBlank : hasStrokes && !(mayBeScreen && repeated > DrawnRepeats * toned);
    }

    /// <summary>Steps of irrational length spread the sample evenly, and fall in with no lines of text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int X, int Y) Place(int index)
    {
        (double across, double down) = (index * 0.7548776662, index * 0.5698402910);
        return (Stride + (int)((across - (int)across) * (_width - (2 * Stride))),
            Stride + (int)((down - (int)down) * (_height - (2 * Stride))));
    }

    private bool Repeats(int x, int y)
    {
        float level = Light(x, y);
        return (level == Light(x - 1, y) && level == Light(x + 1, y)) || (level == Light(x, y - 1) && level == Light(x, y + 1));
    }

    /// <summary>The least and the greatest length of ink through a pixel, and whether the least has clean paper at both ends.</summary>
    private (float Shortest, float Longest, bool IsCrisp) Extent(int x, int y)
    {
        (float shortest, float longest, bool isCrisp) = (float.MaxValue, 0, false);
        foreach ((int dx, int dy) in Directions)
        {
            (int ahead, bool endsCrisply) = InkAlong(x, y, dx, dy);
            (int behind, bool startsCrisply) = InkAlong(x, y, -dx, -dy);
            float length = (1 + ahead + behind) * (float)Math.Sqrt((dx * dx) + (dy * dy));
            (shortest, isCrisp) = length < shortest ? (length, startsCrisply && endsCrisply) : (shortest, isCrisp);
            longest = Math.Max(longest, length);
        }

        return (shortest, longest, isCrisp);
    }

    /// <summary>How far the ink goes on, and whether one of the two pixels after it is clean paper.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Length, bool IsCrisp) InkAlong(int x, int y, int dx, int dy)
    {
        float After(int steps) =>
            (uint)(x + (steps * dx)) < _width && (uint)(y + (steps * dy)) < _height ? Light(x + (steps * dx), y + (steps * dy)) : _paper;
        int length = 0;
        while (length < Reach && After(length + 1) < InkShade * _paper)
        {
            length++;
        }

        return (length, Math.Max(After(length + 1), After(length + 2)) >= CleanShade * _paper);
    }

    /// <summary>From 0 to 255, with the paper light.</summary>
    [MethodImpl(Jit.Hot)]
    private float Light(int x, int y)
    {
        float sample = _planes.Length < 3 ? _planes[0][x, y] : (_planes[0][x, y] + _planes[1][x, y] + _planes[2][x, y]) / 3;
        bool isInk = _page.Frame.Model == ColorModel.Cmyk;
        float level = _gain * ((isInk ? Math.Max(sample, _planes[3][x, y]) : sample) - _black);
        return isInk == _isInverted ? level : byte.MaxValue - level;
    }
}
