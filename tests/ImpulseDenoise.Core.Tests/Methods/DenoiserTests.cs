using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Methods;

public class DenoiserTests
{
    [Fact]
    public void Parameters_are_set_by_name_from_numbers_or_text()
    {
        RasterImage image = Pictures.Draw(9, 9, (x, y, _) => (x, y) == (4, 4) ? 7 : 100);

        Assert.Equal(0, new Denoiser("Ttsd").Find(image).Count);
        Assert.Equal(1, new Denoiser("ttsd", new Dictionary<string, object> { ["m"] = 7 }).Find(image).Count);
        Assert.Equal(1, new Denoiser("Ttsd", new Dictionary<string, object> { ["M"] = "7.5" }).Find(image).Count);
        Assert.Equal(0, new Denoiser("Atirf", new Dictionary<string, object> { ["Ranges"] = new[] { 93 }, ["Counts"] = "6" })
            .Find(image).Count);
    }

    [Theory]
    [InlineData("Nope", "K", 1, "no method named 'Nope'")]
    [InlineData("Dbcwmf", "K", 1, "no parameter 'K'. It has MaxWindow")]
    [InlineData("Dbcwmf", "MaxWindow", 4, "an odd number from 3 to 41, not '4'")]
    [InlineData("FonSon", "SameCount", 2.5, "a whole number")]
    [InlineData("Ttsd", "K", "0,5", "not '0,5'")]
    [InlineData("Ttsd", "K", double.NaN, "not 'NaN'")]
    public void Wrong_names_and_values_say_what_is_expected(string method, string name, object value, string message) =>
        Assert.Contains(message,
            Assert.Throws<ArgumentException>(() => new Denoiser(method, new Dictionary<string, object> { [name] = value })).Message);

    [Fact]
    public void Any_detector_combines_with_any_restorer() =>
        Assert.Equal(50, Denoiser.Combine("Ttsd", "Atirf").Repair(Pictures.Parse("10 10 10 / 10 253 10 / 10 10 90")).GetSample(1, 1));

    [Fact]
    public void A_mosaic_is_repaired_from_samples_of_the_same_colour()
    {
        static double Site(int x, int y) => 30 + (50 * ((x % 2) + (2 * (y % 2))));
        RasterImage noisy = Pictures.Draw(9, 7, (x, y, _) => (x, y) is (3, 3) or (8, 6) ? 255 : Site(x, y), depth: 16);

        RasterImage repaired = new Denoiser("Dbcwmf") { Bayer = true }.Repair(noisy);

        Assert.Equal(Pictures.Draw(9, 7, (x, y, _) => Site(x, y), depth: 16).Values(), repaired.Values());
        Assert.Throws<ArgumentException>(() => new Denoiser("Dbcwmf") { Bayer = true }.Repair(Pictures.Waves(4, 4, channels: 3)));
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 3)]
    public void A_map_survives_being_a_picture(bool shared, int channels)
    {
        RasterImage noisy = new NoiseRecipe(0.2) { SharedChannels = shared }.AddTo(Pictures.Waves(20, 20, channels: 3));
        RasterImage picture = new Denoiser("Dbcwmf").Find(noisy).ToImage();

        Assert.Equal(channels, picture.Channels);
        Assert.Equal(
            noisy.Truth.Hits[0].Select(mask => mask.Flags),
            NoiseMap.FromMask(noisy, picture).Pages[0].Masks.Select(mask => mask.Flags));
    }

    [Theory]
    [InlineData("0 1 0", 1)]
    [InlineData("9 250 130", 2)]
    [InlineData("0 0 0", 0)]
    public void A_mask_flags_what_is_over_half_its_brightest(string mask, int flagged) =>
        Assert.Equal(flagged, NoiseMap.FromMask(Pictures.Waves(3, 1), Pictures.Parse(mask)).Count);

    [Fact]
    public void A_mask_of_another_size_is_refused() =>
        Assert.Contains("3x1",
            Assert.Throws<ArgumentException>(() => NoiseMap.FromMask(Pictures.Waves(4, 1), Pictures.Parse("0 1 0"))).Message);
}
