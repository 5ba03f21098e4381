using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Finding;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>Holds each model to what PyTorch computed from the same weights. tools/trainer/export.py writes the fixtures.</summary>
[Trait("Category", "Vector")]
public class TrainerFixtureTests
{
    [Theory]
    [InlineData("grey")]
    [InlineData("colour")]
    [InlineData("random-valued")]
    [InlineData("smear-grey")]
    [InlineData("smear-colour")]
    public void Inference_matches_the_trainer(string model)
    {
        using var reader = new BinaryReader(GetType().Assembly.GetManifestResourceStream($"ImpulseDenoise.Tests.Auto.Fixtures.{model}.bin"));
        (int width, int height, int channels) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        Frame Next<T>(Func<int, int, int, T[], RasterImage> make, Func<T> read) =>
            make(width, height, channels, [.. Enumerable.Range(0, width * height * channels).Select(_ => read())]).Frames[0];
        Frame noisy = Next(RasterImage.FromSamples, reader.ReadByte), hits = Next(RasterImage.FromSamples, reader.ReadByte);
        Frame expected = Next(RasterImage.FromSamples, reader.ReadSingle);
        var findings = new Findings([.. hits.Color.Select(plane => new Mask(width, height, ((Plane<byte>)plane).Samples))]);

        Frame actual = model switch
        {
            "grey" or "colour" => new LearnedRestorer().Restore(noisy, findings, Pictures.Work),
            "random-valued" => new LearnedDetector().Detect(noisy, Pictures.Work).Proposal,
            _ => new LearnedSmearRestorer().Restore(noisy, findings, Pictures.Work),
        };

        // Half a level is the rounding to bytes.
        Assert.All(
            expected.Color.SelectMany(Pictures.Values).Zip(actual.Color.SelectMany(Pictures.Values)),
            pair => Assert.InRange((255 * pair.First) - pair.Second, -0.51, 0.51));
    }
}
