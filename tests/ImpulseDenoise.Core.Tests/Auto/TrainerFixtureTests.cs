using ImpulseDenoise.Auto.Dense.Finding;
using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Filling;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Auto.Spots;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

/// <summary>Holds each model to what PyTorch computed from its weights. tools/trainer/learning/export.py writes the fixtures.</summary>
[Trait("Category", "Vector")]
public class TrainerFixtureTests
{
    /// <summary>Half a level is the rounding to bytes.</summary>
    private const double InFloats = 0.51;

    /// <summary>The model card allows 16-bit products a third of a level more.</summary>
    private const double InIntegers = 0.5 + (1 / 3.0);

    [Theory]
    [InlineData("sparse")]
    [InlineData("random-valued")]
    [InlineData("general-grey")]
    public void A_repair_matches_the_trainer(string model)
    {
        (Frame noisy, Mask[] hits, Frame expected) = ReadRepair(model);

        Frame actual = model switch
        {
            "sparse" => new SparseRestorer().Restore(noisy, new(hits), Pictures.Work),
            "random-valued" => new LearnedDetector().Detect(noisy, Pictures.Work).Proposal,
            _ => GeneralModel.Find(PageOf(noisy), NoisyAreas.WholePage).Proposal,
        };

        AssertNear(expected, actual.Color, InFloats);
    }

    [Theory]
    [InlineData("grey")]
    [InlineData("grey-light")]
    [InlineData("colour")]
    [InlineData("colour-light")]
    [InlineData("smear-grey")]
    [InlineData("smear-colour")]
    public void A_repair_that_may_use_integers_matches_the_trainer_on_every_kernel(string name)
    {
        (Frame noisy, Mask[] hits, Frame expected) = ReadRepair(name);
        foreach (Kernel kernel in Kernel.Supported())
        {
            var network = new Network(Networks.Read(name), kernel);
            TiledModel model = name.StartsWith("smear", StringComparison.Ordinal)
                ? new SmearModel(network, [.. noisy.Color], Pictures.Work)
                : new KnownMaskModel(network, [.. noisy.Color], hits, deepFill: null, Pictures.Work);

            model.Run();

            AssertNear(expected, model.Results, kernel.PrefersIntegers ? InIntegers : InFloats);
        }
    }

    [Fact]
    public void The_judge_matches_the_trainer()
    {
        using var fixture = new Fixture("judge");
        var opinion = new Opinion(Rendition.Of(fixture.Bytes(), SampleRange.Byte), Pictures.Work);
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
        byte[] picture = ((Plane<byte>)fixture.Bytes().Color[0]).Samples;
        float[] numbers = fixture.Answers(), evidence = numbers[..Evidence.Count], glance = [0];
        using var judge = new MarkJudge();

        judge.Present(0, evidence);
        judge.GlanceAt(glance);

        Assert.Equal(numbers[^2], glance[0], 0.01);
        Assert.Equal(numbers[^1], judge.LookCloser(numbers.AsSpan(0, MarkJudge.Numbers), picture), 0.01);
    }

    [Theory]
    [InlineData("spots-1")]
    [InlineData("spots-3")]
    [InlineData("spots-4")]
    public void The_judge_of_spots_matches_the_trainer(string name)
    {
        using var fixture = new Fixture(name);
        Frame frame = fixture.Bytes();
        Page page = PageOf(frame.Alpha is null ? frame : new(ColorModel.Mosaic, [.. frame.Color, frame.Alpha], 8));

        var judge = new SpotJudge(page, page.Peaks);

        float[] answers = [judge.LogOdds, judge.Witnesses[0].LogOdds, judge.Witnesses.Average(spot => spot.LogOdds)];
        Assert.Equal(fixture.Answers(), answers, (expected, actual) => Math.Abs(expected - actual) < 0.02);
    }

    private static (Frame Noisy, Mask[] Hits, Frame Expected) ReadRepair(string model)
    {
        using var fixture = new Fixture(model);
        Frame noisy = fixture.Bytes(), hits = fixture.Bytes();
        return (noisy, [.. hits.Color.Select(plane => new Mask(hits.Width, hits.Height, ((Plane<byte>)plane).Samples))], fixture.Floats());
    }

    private static void AssertNear(Frame expected, IEnumerable<Plane> actual, double levels) => Assert.All(
        expected.Color.SelectMany(Pictures.Values).Zip(actual.SelectMany(Pictures.Values)),
        pair => Assert.InRange((255 * pair.First) - pair.Second, -levels, levels));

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
