namespace ImpulseDenoise.Noise;

/// <summary>The shape of a hit: a pixel, each of its four sides by chance, and each corner between two sides that were hit.</summary>
/// <param name="SideChance">0 for single pixels.</param>
internal readonly record struct Clump(double SideChance)
{
    private static readonly (int X, int Y)[] Sides = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    /// <summary>The chance of a clump at each pixel with which, overlaps allowed for, they cover a share of the page.</summary>
    public double RateFor(double density) =>
        SideChance == 0 ? density : 1 - Math.Pow(1 - density, 1 / (1 + (Sides.Length * SideChance * (1 + SideChance))));

    public IEnumerable<(int X, int Y)> Pixels(int x, int y, Draws draws)
    {
        yield return (x, y);
        for (int side = 0; side < Sides.Length; side++)
        {
            int next = (side + 1) % Sides.Length;
            if (draws.At(side).Uniform < SideChance)
            {
                yield return (x + Sides[side].X, y + Sides[side].Y);
                if (draws.At(next).Uniform < SideChance)
                {
                    yield return (x + Sides[side].X + Sides[next].X, y + Sides[side].Y + Sides[next].Y);
                }
            }
        }
    }
}
