using ImpulseDenoise.Codecs.Jpeg;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class JpegRevisionTests
{
    private const int Width = 70, Height = 200;

    /// <summary>The intervals end within a row of units, with it, and only after several rows.</summary>
    public static TheoryData<int, int, int> Layouts =>
        new() { { 1, 1, 0 }, { 3, 1, 0 }, { 3, 2, 0 }, { 1, 1, 1 }, { 3, 2, 5 }, { 3, 2, 2 }, { 3, 1, 18 } };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Copying_the_other_bands_gives_the_picture_that_coding_them_all_does(int channels, int lumaFactor, int restartInterval)
    {
        byte[] source = Source(Pictures.Waves(Width, Height, channels).Roughened(), lumaFactor, restartInterval);
        RasterImage image = Coding.Decode(source);
        var random = new Random(1);
        int[] rows = [0, Height - 1, .. Enumerable.Range(0, 20).Select(_ => random.Next(Height))];
        int spliced = rows.Count(row =>
        {
            RasterImage repaired = image.WithPixel(random.Next(Width), row, 128).WithPixel(Width - 1, random.Next(Height), 128);
            byte[] file = repaired.Save();
            Assert.Equal(Coding.Decode(CodedWhole(source, repaired)).Values(), Coding.Decode(file).Values());
            return TablesOf(file).SequenceEqual(TablesOf(source));
        });
        Assert.InRange(spliced, rows.Length / 2, rows.Length);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void With_no_change_every_bit_is_copied(int channels, int lumaFactor, int restartInterval)
    {
        byte[] source = Source(Pictures.Waves(Width, Height, channels).Roughened(), lumaFactor, restartInterval);
        Assert.Equal(source, Coding.Decode(source).Save());
    }

    [Fact]
    public void Tables_that_lack_a_symbol_are_made_anew()
    {
        byte[] flat = Source(Pictures.Draw(Width, Height, (_, _, _) => 90, 1), 1, 0);
        byte[] file = Coding.Decode(flat).WithPixel(3, 100, 255).Save();
        Assert.NotEqual(TablesOf(flat), TablesOf(file));
        Assert.InRange(Coding.Decode(file).GetSample(3, 100), 200, 255);
    }

    private static byte[] Source(RasterImage image, int lumaFactor, int restartInterval)
    {
        IReadOnlyList<Plane> planes = image.Frames[0].Color;
        JpegComponent[] components = [new(1, lumaFactor, lumaFactor, 0), new(2, 1, 1, 1), new(3, 1, 1, 1)];
        var file = new JpegFile(Width, Height, components[..planes.Count], quality: 90, progressive: false)
        {
            RestartInterval = restartInterval,
        };
        return Patched(new(file), planes);
    }

    private static byte[] CodedWhole(byte[] source, RasterImage repaired) =>
        Patched(JpegCoefficients.Read(source, JpegFile.Parse(source), default), repaired.Frames[0].Color);

    private static byte[] Patched(JpegCoefficients blocks, IReadOnlyList<Plane> planes)
    {
        JpegPatcher.Apply(blocks, blocks.File.Colors, planes, 0, 0, default);
        return blocks.Write(default);
    }

    private static byte[] TablesOf(byte[] file) => JpegFile.Parse(file).Scans[0].Tables[0].Ac.Definition;
}
