using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Finding;
using ImpulseDenoise.Auto.Judging;
using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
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
    [InlineData("sparse")]
    [InlineData("random-valued")]
    [InlineData("smear-grey")]
    [InlineData("smear-colour")]
    [InlineData("general-grey")]
    [InlineData("general-colour")]
    public void A_repair_matches_the_trainer(string model)
    {
        using var fixture = new Fixture(model);
        Frame noisy = fixture.Bytes(), hits = fixture.Bytes(), expected = fixture.Floats();
        var findings = new Findings([.. hits.Color.Select(plane => new Mask(hits.Width, hits.Height, ((Plane<byte>)plane).Samples))]);

        Frame actual = model switch
        {
            "grey" or "colour" => new LearnedRestorer().Restore(noisy, findings, Pictures.Work),
            "sparse" => new SparseRestorer().Restore(noisy, findings, Pictures.Work),
            "random-valued" => new LearnedDetector().Detect(noisy, Pictures.Work).Proposal,
            "general-grey" or "general-colour" => AnyDamage.Find(PageOf(noisy), NoisyAreas.WholePage).Proposal,
            _ => new LearnedSmearRestorer().Restore(noisy, findings, Pictures.Work),
        };

        // Half a level is the rounding to bytes.
        Assert.All(
            expected.Color.SelectMany(Pictures.Values).Zip(actual.Color.SelectMany(Pictures.Values)),
            pair => Assert.InRange((255 * pair.First) - pair.Second, -0.51, 0.51));
    }

    [Fact]
    public void The_judge_matches_the_trainer()
    {
        using var fixture = new Fixture("judge");
        Opinion opinion = PageOf(fixture.Bytes()).Opinion;
        float[] answers = fixture.Answers();

        Assert.Equal(answers[0], opinion.LogOdds, 0.01);
        Assert.All(
            Enum.GetValues<NoiseKind>().Zip(TileJudge.Probabilities(answers.AsSpan(1))),
            pair => Assert.Equal(pair.Second, opinion.ProbabilityOf(pair.First), 0.002));
    }

    [Fact]
    public void The_judge_of_marks_matches_the_trainer()
    {
        using var fixture = new Fixture("marks");
        float[] odds = MarkJudge.Weigh(new Print(InkMap.Of(PageOf(fixture.Bytes())), Pictures.Work), Pictures.Work);

        Assert.Equal(fixture.Answers(), odds.Order(), (expected, actual) => Math.Abs(expected - actual) < 0.01);
    }

    private static Page PageOf(Frame frame) => new(frame, Criteria.For(frame, Polarity.Both, 0.5, null), Pictures.Work);

    private sealed class Fixture : BinaryReader
    {
        private readonly int _width, _height, _channels;

        public Fixture(string name)
            : base(typeof(Fixture).Assembly.GetManifestResourceStream($"ImpulseDenoise.Tests.Auto.Fixtures.{name}.bin")) =>
            (_width, _height, _channels) = (ReadInt32(), ReadInt32(), ReadInt32());

        public Frame Bytes() => RasterImage.FromSamples(_width, _height, _channels, ReadBytes(_width * _height * _channels)).Frames[0];

        public Frame Floats() => RasterImage.FromSamples(_width, _height, _channels, Answers()).Frames[0];

        public float[] Answers() =>
            [.. Enumerable.Range(0, (int)(BaseStream.Length - BaseStream.Position) / sizeof(float)).Select(_ => ReadSingle())];
    }
}
