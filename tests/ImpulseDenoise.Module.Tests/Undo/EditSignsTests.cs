using ImpulseDenoise.Imaging;
using ImpulseDenoise.Undo;

namespace ImpulseDenoise.Tests.Undo;

/// <summary>The repair here is perfect: it gives back the picture that the noise was added to.</summary>
public sealed class EditSignsTests
{
    private const int Side = 96;

    public static TheoryData<bool, string, string?> Cases => new()
    {
        { true, "nothing", null },
        { false, "nothing", null },
        { true, "one level", "pixels that were not noise" },
        { false, "lighten", "lighter or darker" },
        { false, "erase", "larger than a speck" },
        { false, "line", "something was added" },
        { false, "smudge", "retouched" },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void An_edit_after_a_repair_is_seen(bool saltAndPepper, string edit, string? sign)
    {
        var random = new Random(1);
        int Impulse() => saltAndPepper ? 255 * random.Next(2) : random.Next(256);
        Frame noisy = Draw((x, y) => random.Next(20) > 0 || y == 70 ? Clean(x, y) : Impulse());
        Frame present = Draw((x, y) => edit switch
        {
            "one level" when (x, y) == (5, 70) => Clean(x, y) + 1,
            "lighten" when x > 60 && y > 60 => Clean(x, y) + 6,
            "erase" => Paper(x, y),
            "line" when y == 70 && x is > 10 and < 30 => 0,
            "smudge" when x > 60 && y > 60 => Clean(x, y) + ((x + y) % 2 == 0 ? 2 : -2),
            _ => Clean(x, y),
        });

        string? found = EditSigns.In(noisy, present, isLossy: false, default);

        Assert.Equal(sign is null, found is null);
        Assert.Contains(sign ?? "", found ?? "");
    }

    private static int Paper(int x, int y) => 170 + (int)(20 * Math.Sin((x + (2 * y)) / 15.0));

    private static int Clean(int x, int y) => x is >= 20 and < 26 && y is >= 20 and < 40 ? 30 : Paper(x, y);

    private static Frame Draw(Func<int, int, int> sample)
    {
        byte[] samples = [.. Enumerable.Range(0, Side * Side).Select(i => (byte)sample(i % Side, i / Side))];
        return RasterImage.FromSamples(Side, Side, 1, samples).Frames[0];
    }
}
