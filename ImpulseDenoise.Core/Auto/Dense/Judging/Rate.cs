namespace ImpulseDenoise.Auto.Dense.Judging;

/// <summary>How often something happened, out of how many chances.</summary>
internal readonly record struct Rate(double Hits, double Chances)
{
    /// <summary>The deviance of three standard deviations.</summary>
    private const double Significant = 9;

    /// <summary>A page is small if all its groups together have fewer chances than this.</summary>
    private const double SmallPage = 4096;

    /// <summary>A group is small with up to so many.</summary>
    private const double SmallGroup = 400;

    public double Value => Chances > 0 ? Math.Min(1, Hits / Chances) : 0;

    /// <summary>The least that the true rate can plausibly be.</summary>
    public double AtLeast => Chances > 0 ? Math.Max(0, Hits - (2 * Math.Sqrt(Hits))) / Chances : 0;

    /// <summary>The most that the true rate can plausibly be.</summary>
    public double AtMost => Chances > 0 ? Math.Min(1, (Hits + (3 * Math.Sqrt(Hits * (1 - Value))) + 5) / Chances) : 1;

    public static Rate operator +(Rate a, Rate b) => new(a.Hits + b.Hits, a.Chances + b.Chances);

    /// <summary>
    /// Noise strikes at one rate whatever surrounds a sample, and the picture can only add to that. So of groups of samples
    /// sorted by their surroundings alone, those with the lowest rate show the noise. Returns which groups they are.
    /// </summary>
    public static bool[] Lowest(Rate[] groups)
    {
        // A large page fills many groups, and one of them will be low by chance, so the bounds of its small ones are drawn wider.
        bool isSmall = groups.Sum(group => group.Chances) < SmallPage;
        double Bound(Rate group) =>
            isSmall || group.Chances > SmallGroup ? group.AtMost : new Rate(group.Hits / 3, group.Chances / 3).AtMost;
        double ceiling = groups.Min(Bound), rate = ceiling;
        bool[] chosen = new bool[groups.Length];
        for (int round = 0; round < 4; round++)
        {
            for (int i = 0; i < groups.Length; i++)
            {
                chosen[i] = !groups[i].Exceeds(rate);
            }

            rate = Sum(groups, chosen).Value;
        }

        // Many small groups can each fit a rate and together drag it far above another group's. Then they show picture.
        return rate > ceiling && groups.Any(group => group.Value < rate / 2 && group.Deviance(rate) > (isSmall ? 1 : 4) * Significant)
            ? [.. groups.Select(group => group.Value <= ceiling / 2 || Bound(group) == ceiling)]
            : chosen;
    }

    public static Rate Sum(Rate[] groups, bool[] chosen)
    {
        Rate sum = default;
        for (int i = 0; i < groups.Length; i++)
        {
            sum += chosen[i] ? groups[i] : default;
        }

        return sum;
    }

    /// <summary>Whether there are more hits than chance would give at a rate.</summary>
    public bool Exceeds(double rate) => Value > rate && (rate <= 0 || Deviance(rate) > Significant);

    private double Deviance(double rate) => 2 * Chances * (Surprise(Value, rate) + Surprise(1 - Value, 1 - rate));

    private static double Surprise(double seen, double expected) => seen > 0 ? seen * Math.Log(seen / expected) : 0;
}
