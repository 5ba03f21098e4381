using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto.Scans;

/// <summary>The rules that hold without the network, and the marks that they are given.</summary>
public class FloorTests
{
    [Theory]
    [InlineData("minus signs", false)]
    [InlineData("minus signs", true)]
    [InlineData("points and commas", false)]
    [InlineData("points and commas", true)]
    [InlineData("leading points", false)]
    [InlineData("nil dashes", false)]
    public void Every_sign_and_point_of_a_table_is_spared_and_few_specks_are(string kind, bool isOnItsSide)
    {
        Print Measure(Sheet sheet)
        {
            Plane<byte> ink = Marks.InkOf(sheet.Scan().Frames[0]);
            return new(isOnItsSide ? Scenes.MaskOf(ink.Height, ink.Width, (x, y) => ink[y, x] > 0).AsPlane() : ink, default);
        }

        Print clean = Measure(PrintStaysTests.Written(kind, 200)), dirty = Measure(PrintStaysTests.Written(kind, 200).Dirty());
        Mark[] signs = [.. clean.SmallMarks.Where(mark => !mark.IsHole)];

        Assert.InRange(signs.Length, 15, 80);
        Assert.Equal(signs.Length, signs.Count(new Floor(clean).Spares));
        Assert.InRange(dirty.SmallMarks.Count(new Floor(dirty).Spares), 0, signs.Length + 40);
    }

    [Fact]
    public void A_point_is_spared_between_figures_that_are_smaller_than_the_page_s_letters()
    {
        Sheet sheet = new Sheet().Prose(60, 8, leading: 60, height: 38);
        sheet.Write(300, 620, "0.9", 18);
        var print = new Print(Marks.InkOf(sheet.Scan().Frames[0]), default);
        Mark[] number = [.. print.SmallMarks.Where(mark => mark.Y > 610 && !mark.IsHole)];

        Assert.Equal(3, number.Length);
        Assert.True(new Floor(print).Spares(number.MinBy(mark => mark.Pixels)!));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.45)]
    [InlineData(0.8)]
    public void Marks_and_holes_are_those_that_a_flood_fill_finds(double inked)
    {
        const int Wide = 97, High = 61, LargestHole = 5;
        Plane<byte> ink = Scenes.MaskOf(Wide, High, (x, y) => Scenes.Uniform(x, y) < inked).AsPlane();
        List<Run> runs = MarkFinder.RunsOf(ink, default);
        static IEnumerable<(int, int, int)> Described(List<Mark> marks) =>
            marks.Select(mark => (mark.Box.Y, mark.Box.X, mark.Pixels)).Order();
        IEnumerable<(int, int, int)> Flooded(bool holes)
        {
            HashSet<(int X, int Y)> left =
                [.. Enumerable.Range(0, Wide * High).Select(i => (X: i % Wide, Y: i / Wide)).Where(at => ink[at.X, at.Y] == 0 == holes)];
            while (left.Count > 0)
            {
                List<(int X, int Y)> piece = [left.First()];
                left.Remove(piece[0]);
                for (int i = 0; i < piece.Count; i++)
                {
                    (int x, int y) = piece[i];
                    piece.AddRange(Enumerable.Range(0, 9).Where(step => !holes || step % 2 == 1)
                        .Select(step => (x + (step % 3) - 1, y + (step / 3) - 1)).Where(left.Remove));
                }

                if (!holes || (piece.Count <= LargestHole && piece.All(at => at is { X: > 0 and < Wide - 1, Y: > 0 and < High - 1 })))
                {
                    yield return (piece.Min(at => at.Y), piece.Min(at => at.X), piece.Count);
                }
            }
        }

        Assert.Equal(Flooded(holes: false).Order(), Described(MarkFinder.Ink(runs)));
        Assert.Equal(Flooded(holes: true).Order(), Described(MarkFinder.Holes(runs, ink, LargestHole)));
    }
}
