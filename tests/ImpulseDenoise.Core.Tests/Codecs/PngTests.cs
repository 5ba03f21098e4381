using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Png;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

[Trait("Category", "Vector")]
public class PngTests
{
    private static readonly byte[] Keyed = Specimens.Png(new(2, 2, 8, 0, false), [0, 50, 60, 0, 70, 50], new PngChunk("tRNS", [0, 50]));

    [Fact]
    public void A_colour_key_is_alpha_and_goes_back_as_a_key()
    {
        RasterImage image = Coding.Decode(Keyed);
        Assert.Equal([0, 255, 255, 0], image.Frames[0].Alpha.Values());
        Assert.True(image.Save().Includes("tRNS\02"u8));
    }

    [Theory]
    [InlineData(1000, 1000, 0.45, 0.6)]
    [InlineData(50, 1000, 0, 0.15)]
    [InlineData(50, 150, 0, 0.025)]
    public void Grain_comes_back_whole_and_its_repeats_are_found(int period, int grainyRows, double least, double most)
    {
        const int Side = 1000;
        byte[] grain = new Random(1).GetItems<byte>([.. Enumerable.Range(100, 12).Select(level => (byte)level)], Side * Side);
        RasterImage image = Pictures.Draw(Side, Side, (x, y, _) => y < grainyRows ? grain[(y * Side) + (x % period)] : 0);

        byte[] file = image.Save(ImageFormat.Png);

        Assert.Equal(image.Values(), Coding.Decode(file).Values());
        Assert.InRange((double)file.Length / grain.Length, least, most);
    }

    [Fact]
    public void A_repair_neither_opens_nor_closes_a_hole()
    {
        (byte[] file, IReadOnlyList<string> warnings) = Coding.Decode(Keyed).WithPixel(0, 0, 90).WithPixel(1, 0, 50).Encode();
        Assert.Equal([0, 255, 255, 0], Coding.Decode(file).Frames[0].Alpha.Values());
        Assert.Equal([50, 49, 70, 50], Coding.Decode(file).Values());
        Assert.Contains("transparency", Assert.Single(warnings));
    }

    [Fact]
    public void Unknown_chunks_and_trailing_data_are_carried_in_their_order()
    {
        byte[] source = [.. Specimens.Png(new(1, 1, 8, 0, false), [0, 5], new("prVt", [1, 2, 3]), new("gAMA", [0, 1, 2, 3])), .. "tail"u8];
        byte[] file = Coding.Decode(source).WithPixel(0, 0, 6).Save();
        Assert.Equal(source[..64], file[..64]);
        Assert.Equal(source[^16..], file[^16..]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void The_vector_filters_choose_and_compute_as_the_definition_does(int step)
    {
        const int Length = 120;
        var random = new Random(step);
        var filters = new PngFilters(Length, step);
        byte[] above = new byte[Length];
        HashSet<byte> chosen = [];
        for (int y = 0; y < 200; y++)
        {
            // Each row is a little noise on one filter's prediction, so that every filter gets its turn.
            byte[] row = new byte[Length];
            int Predict(int type, int i)
            {
                int a = i < step ? 0 : row[i - step], b = above[i], c = i < step ? 0 : above[i - step];
                return new[] { 0, a, b, (a + b) / 2, new[] { a, b, c }.MinBy(near => Math.Abs(a + b - c - near)) }[type];
            }

            for (int i = 0; i < Length; i++)
            {
                row[i] = (byte)(Predict(y % 5, i) + random.Next(-20, 21));
            }

            byte[] expected = Enumerable.Range(0, 5)
                .Select(type => (byte[])[(byte)type, .. row.Select((value, i) => (byte)(value - Predict(type, i)))])
                .MinBy(filtered => filtered.Skip(1).Sum(value => Math.Abs((int)(sbyte)value)));
            row.CopyTo(filters.Samples);
            Assert.Equal(expected, filters.Filter().Part(PngFilters.Start - 1, Length + 1));
            filters.Advance();
            chosen.Add(expected[0]);
            above = row;
        }

        Assert.Equal(5, chosen.Count);
    }
}
