using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Reporting;

public class TerminalTests
{
    [Fact]
    public void Half_blocks_hold_two_rows_and_leave_the_background_under_an_odd_last_one() => Assert.Equal(
        ["\e[38;2;1;1;1m\e[48;2;2;2;2m▀\e[48;2;3;3;3m▀\e[0m", "\e[38;2;4;4;4m▀\e[38;2;5;5;5m▀\e[0m"],
        HalfBlocks.Draw(View(Pictures.Parse("1 1 / 2 3 / 4 5"))));

    [Fact]
    public void Sixel_paints_each_colour_of_each_band_in_runs() => Assert.Equal(
        "\eP0;1q\"1;1;6;7#0;2;0;0;0#1;2;100;100;100#0!5~|$#1!5?A$-#0!6@$\e\\",
        Sixel.Draw(View(Pictures.Draw(6, 7, (x, y, _) => (x, y) == (5, 1) ? 255 : 0))));

    [Fact]
    public void A_picture_of_many_colours_keeps_close_to_them()
    {
        Preview preview = View(Pictures.Draw(60, 60, (x, y, channel) => channel == 0 ? 4 * x : 4 * y, channels: 3));

        var table = ColorTable.Of(preview.Rgb, 60, 60);

        Assert.All(table.Indexes, (index, i) => Assert.InRange(Math.Abs(table.Colors[index].R - preview.Rgb[3 * i]) +
            Math.Abs(table.Colors[index].B - preview.Rgb[(3 * i) + 2]), 0, 30));
    }

    [Fact]
    public void Shrinking_averages_a_picture_but_keeps_a_single_flag_visible()
    {
        var view = new FittedView(Pictures.Draw(100, 100, (x, y, _) => (x, y) == (15, 25) ? 255 : 0).Frames[0], null, 10, 10);

        Assert.Equal(3, view.Render(isMask: false, default)[1, 2][0]);
        Assert.Equal([111, 111, 111], view.Render(isMask: true, default).Rgb.Where(level => level > 0));
    }

    [Fact]
    public void A_crop_is_cut_to_the_image_and_enlarged_by_a_whole_factor()
    {
        var view = new FittedView(Pictures.Parse("1 2 3 / 4 5 6").Frames[0], new(1, 1, int.MaxValue, 9), 5, 50);

        Assert.Equal([5, 5, 6, 6, 5, 5, 6, 6], view.Render(isMask: false, default).Rgb.Where((_, i) => i % 3 == 0));
        Assert.Equal(@"a\u001B[2J  3x2, 2x1 from 1,1, at 2x", view.Caption("a\e[2J"));
    }

    [Fact]
    public void A_crop_outside_the_image_is_refused() =>
        Assert.Throws<ArgumentException>(() => new FittedView(Pictures.Waves(9, 9).Frames[0], new(9, 0, 1, 1), 80, 80));

    [Fact]
    public void Dim_deep_images_are_stretched_and_ordinary_ones_are_not()
    {
        Assert.Equal(255, View(Pictures.Draw(20, 20, (x, _, _) => x / 10.0, depth: 16)).Rgb.Max());
        Assert.Equal(190, View(Pictures.Draw(20, 20, (x, _, _) => x * 10, depth: 16)).Rgb.Max());
    }

    [Fact]
    public void Ink_and_transparency_look_as_they_would_on_a_page()
    {
        Plane none = Pictures.Parse("0").Frames[0].Color[0], full = Pictures.Parse("255").Frames[0].Color[0];

        Assert.Equal([0, 255, 255], View(new([new Frame(ColorModel.Cmyk, [full, none, none, none], 8)])).Rgb);
        Assert.Equal([128, 128, 128], View(new([new Frame(ColorModel.Gray, [full], 8) { Alpha = none }])).Rgb);
    }

    private static Preview View(RasterImage image) => new FittedView(image.Frames[0], null, 80, 80).Render(isMask: false, default);
}
