namespace ImpulseDenoise.Tests.Support;

/// <summary>A generated page of print at about 300 dpi, with round letters, i-dots, full stops and colons.</summary>
internal static class Paper
{
    private const int Advance = 24, Leading = 52, Baseline = 38, Height = 20;

    public static bool IsInk(int x, int y) => IsLetter(x, y) || IsDot(x, y);

    public static bool IsDot(int x, int y)
    {
        (double across, double up) = (x % Advance, Baseline - (y % Leading));
        bool At(double column, double height) => Math.Pow(across - column, 2) + Math.Pow(up - height, 2) < 8;
        return Character(x, y) switch
        {
            'i' => At(11, Height + 7),
            '.' => At(4, 2),
            ':' => At(4, 2) || At(4, Height - 3),
            _ => false,
        };
    }

    private static bool IsLetter(int x, int y)
    {
        (double across, double up) = ((x % Advance) - 11, Baseline - (y % Leading));
        bool isBowl = Math.Abs(Math.Sqrt((across * across * 1.15) + Math.Pow(up - (Height / 2), 2)) - 8.5) < 2;
        bool Stem(double at, int foot, int top) => Math.Abs(across - at) < 2 && up >= foot && up <= top;
        return Character(x, y) switch
        {
            'o' => isBowl,
            'c' => isBowl && across < 5,
            'b' => isBowl || Stem(-8, 0, Height + 10),
            'q' => isBowl || Stem(8, -9, Height),
            'i' => Stem(0, 0, Height) || (Math.Abs(across) < 7 && up is >= 0 and < 3),
            _ => false,
        };
    }

    private static char Character(int x, int y)
    {
        const string Words = "obic. qoib cioq: bico ocb. qici boq ";
        return Words[((x / Advance) + (11 * (y / Leading))) % Words.Length];
    }
}
