using CsCheck;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Methods;

/// <summary>What holds for every row of the catalogue.</summary>
public class EveryMethodTests
{
    private static readonly Gen<RasterImage> NoisyImages =
        from width in Gen.Int[1, 70]
        from height in Gen.Int[1, 40]
        from channels in Gen.Int[1, 4]
        from depth in Gen.Int[0, 2].Select(power => 8 << power)
        from model in Gen.Int[1, 3].Select(value => (NoiseModel)value)
        from percent in Gen.Int[0, 100]
        select new NoiseRecipe(percent / 100.0) { Model = model, Seed = width }.AddTo(Pictures.Waves(width, height, channels, depth));

    public static TheoryData<string> Names => [.. Catalogue.Methods.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Only_flagged_samples_change_and_the_input_never_does(string method)
    {
        // CsCheck seeds only its first case, so each case is given a seed of its own.
        foreach (uint seed in Enumerable.Range(1, 12).Select(seed => (uint)seed))
        {
            NoisyImages.Sample(noisy =>
            {
                float[] before = noisy.Values(), alpha = noisy.Frames[0].Alpha?.Values();
                var denoiser = new Denoiser(method);
                NoiseMap map = denoiser.Find(noisy);
                RasterImage repaired = denoiser.Restore(map);

                byte[] flags = [.. map.Pages[0].Masks.SelectMany(mask => mask.Flags)];
                Assert.Equal(before.Where((_, i) => flags[i] == 0), repaired.Values().Where((_, i) => flags[i] == 0));
                Assert.Equal(alpha, repaired.Frames[0].Alpha?.Values());
                Assert.Equal(before, noisy.Values());
            }, seed: new PCG(seed, seed).ToString(), iter: 1);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Tiny_thin_and_wholly_noisy_images_keep_their_shape_and_range(string method)
    {
        foreach ((int width, int height, double density) in
            new[] { (1, 1, 0), (1, 1, 1), (1, 50, 0.3), (50, 1, 0.3), (2, 2, 0.5), (40, 40, 1) })
        {
            RasterImage repaired = new Denoiser(method).Repair(new NoiseRecipe(density).AddTo(Pictures.Waves(width, height, depth: 32)));

            Assert.Equal((width, height), (repaired.Width, repaired.Height));
            Assert.All(repaired.Values(), value => Assert.InRange(value, 0, 1));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_impulse_in_each_corner_is_repaired(string method)
    {
        RasterImage noisy = Pictures.Draw(40, 40, (x, y, _) => x % 39 != 0 || y % 39 != 0 ? 120 : x == y ? 255 : 0);

        Assert.All(new Denoiser(method).Repair(noisy).Values(), value => Assert.InRange(value, 118, 122));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_result_does_not_depend_on_the_thread_count(string name)
    {
        DenoiseMethod method = Catalogue.Find(name);
        Frame noisy = new NoiseRecipe(0.4).AddTo(Pictures.Waves(70, 150)).Frames[0];
        float[] With(ParallelOptions work) =>
            method.NewRestorer().Restore(noisy, method.NewDetector().Detect(noisy, work), work).Color[0].Values();

        Assert.Equal(With(new() { MaxDegreeOfParallelism = 1 }), With(new() { MaxDegreeOfParallelism = 4 }));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Cancellation_stops_it(string method) => Assert.ThrowsAny<OperationCanceledException>(() =>
        new Denoiser(method).Repair(new NoiseRecipe(0.4).AddTo(Pictures.Waves(70, 70)), new CancellationToken(canceled: true)));

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_restorer_repairs_a_mask_over_samples_that_are_not_extreme(string method)
    {
        Frame frame = Pictures.Draw(40, 9, (x, y, _) => (x, y) == (20, 4) ? 200 : 100).Frames[0];
        var mask = new Mask(40, 9) { [20, 4] = true };

        Assert.InRange(Catalogue.NewRestorer(method).Restore(frame, new Findings([mask]), Pictures.Work).Color[0][20, 4], 98, 102);
    }
}
