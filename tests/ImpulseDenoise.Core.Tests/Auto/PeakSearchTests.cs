using ImpulseDenoise.Auto;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

[Trait("Category", "Vector")]
public class PeakSearchTests
{
    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(32)]
    public void The_search_finds_what_looking_at_each_place_finds(int depth)
    {
        const int Width = 101, Height = 70, District = 32;
        RasterImage grainy = Pictures.Draw(Width, Height, (x, y, _) => Scenes.Photo(x, y) + (3 * Scenes.Normal(x, y, 4)), depth: depth);
        Frame frame = new NoiseRecipe(0.15) { Model = NoiseModel.RandomValued }.AddTo(grainy).Frames[0];
        var search = new PeakSearch(new Page(frame, new Overrides().CriteriaFor(frame), Pictures.Work));

        Peak[] found = [.. search.All().OrderBy(peak => (peak.Y, peak.X))];

        ILookup<(int, int), float> grains = found.ToLookup(peak => (peak.X / District, peak.Y / District), peak => peak.Grain);
        IEnumerable<Peak?> expected =
            from y in Enumerable.Range(0, Height)
            from x in Enumerable.Range(0, Width)
            select search.At(frame.Color[0], 0, x, y, grains[(x / District, y / District)].First());
        Assert.Equal(expected.OfType<Peak>(), found);
    }

    [Fact]
    public void Ranking_is_a_stable_sort_from_the_greatest_down()
    {
        float[] values = [0, .. Enumerable.Range(0, 5000).Select(i => (float)Math.Exp(20 * Scenes.Normal(i % 3000, 0)))];

        Assert.Equal(Enumerable.Range(0, values.Length).OrderByDescending(i => values[i]), Ranking.Descending(values));
    }
}
