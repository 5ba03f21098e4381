using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Reporting;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "<img src=x onerror=alert(1)>\"\e.png";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Text_from_rows_never_becomes_markup()
    {
        var report = new Report();
        var score = new { Name = Hostile, Method = Hostile, Model = Hostile, Density = 0.1, Psnr = 30, Path = Hostile };
        report.Comparisons.Add(new(Row(score)));
        report.Comparisons.Add(new(Row(new { Name = Hostile, Method = Hostile, Model = "Ranged", Density = 0.1, Psnr = 30, Seed = 1 }))
        {
            Source = Pictures.Waves(9, 9),
        });
        foreach (string status in new[] { Hostile, "Repaired" })
        {
            var values = new { Path = status + Hostile, Destination = Hostile, Status = status, Suspected = Hostile, Reason = Hostile };
            report.Repairs.Add(new(Row(values)) { Computer = Hostile, Model = Hostile });
        }

        report.Failures.Add(new(Hostile, Hostile, Hostile));

        string html = report.ToHtml(new() { Title = Hostile });

        Assert.DoesNotContain("<img src=x", html);
        Assert.DoesNotContain('\e', html);
        Assert.Contains("<td>&lt;img src=x onerror=alert(1)&gt;&quot;\\u001B.png</td>", html);
    }

    [Fact]
    public void A_comparison_has_three_charts_and_a_crop_for_each_method_and_needs_no_other_file()
    {
        var report = new Report();
        string path = Save("clean.png", Pictures.Waves(120, 50));
        report.Comparisons.AddRange(
            from Method in new[] { "Median", "Dbcwmf" }
            from Density in new[] { 0.1, 0.5 }
            let values = new { Path = path, Method, Model = "Ranged", Density, Seed = 1, Psnr = 30, Ssim = 0.9, Elapsed = "00:00:01" }
            select new ComparisonRow(Row(values)));

        string html = report.ToHtml(new());

        Assert.Equal(3, Regex.Count(html, "<svg"));
        Assert.Equal(Enumerable.Repeat((96, 50), 2 * 4), PicturesIn(html).Select(picture => (picture.Width, picture.Height)));
        Assert.Distinct(Regex.Matches(html, " id=\"(.*?)\"").Select(match => match.Value));
        Assert.DoesNotMatch("(src|href)=\"(?!data:)", html);
        string script = Regex.Match(html, "(?s)<script>(.*)</script>").Groups[1].Value;
        Assert.Contains(Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script))), html);
    }

    [Fact]
    public void A_speck_beside_print_comes_first_then_the_largest_and_only_then_a_crowd_on_blank_paper()
    {
        static bool IsPrint(int x, int y) => x is >= 500 and < 504 && y is >= 90 and < 104;
        static bool IsStop(int x, int y) => x is 507 or 508 && y is 102 or 103;
        static bool IsBlot(int x, int y) => x is >= 300 and < 305 && y is >= 50 and < 55;
        static bool IsCrowd(int x, int y) => x < 80 && x % 4 == 0 && y % 4 == 0;
        RasterImage noisy = Pictures.Draw(600, 200, (x, y, _) => IsPrint(x, y) || IsStop(x, y) || IsBlot(x, y) || IsCrowd(x, y) ? 0 : 255);
        string after = Save("after.png", Pictures.Draw(600, 200, (x, y, _) => IsPrint(x, y) ? 0 : 255));

        string html = Batch(new { Path = Save("before.png", noisy), Destination = after, Status = "Repaired" });

        int[] middles = [.. Regex.Matches(html, "data-x=\"([0-9]+)").Select(match => Convert.ToInt32(match.Groups[1].Value, 10))];
        Assert.Equal([508, 303], middles[..2]);
        Assert.InRange(middles[2], 0, 80);
        Assert.Matches("(?s)Changes beside detail.*Largest changes", html);
    }

    [Fact]
    public void The_viewer_holds_the_repaired_page_and_over_it_the_old_values_of_the_pixels_that_changed()
    {
        string before = Save("before.png", Pictures.Draw(1100, 40, (x, y, _) => (x, y) == (1090, 20) ? 200 : 90));
        RasterImage clean = Pictures.Draw(1100, 40, (_, _, _) => 90);

        string html = Batch(new { Path = before, Destination = Save("after.png", clean), Status = "Repaired", PixelsChanged = 1 });

        RasterImage[] layers = PicturesIn(html);
        Assert.Equal(clean.Values(), layers[0].Values());
        Assert.Equal(200, layers[1].GetSample(1090, 20));
        Assert.Equal(255, layers[1].Frames[0].Alpha!.Values().Sum());
        Assert.Equal([(20 / 4 * 275) + (1090 / 4)], WhiteIn(layers[2]));
        Assert.DoesNotContain("class=\"note\"", html);
    }

    [Fact]
    public void The_marks_of_a_lossy_repair_single_out_the_impulses()
    {
        RasterImage clean = Pictures.Waves(64, 64);
        string before = Save("before.png", Pictures.Draw(64, 64, (x, y, _) => (x, y) == (9, 3) ? 255 : (int)clean.GetSample(x, y) + 3));

        string html = Batch(new { Path = before, Destination = Save("after.jpg", clean), Status = "Repaired", PixelsChanged = 1 });

        Assert.Equal([(3 * 64) + 9], WhiteIn(PicturesIn(html)[5]));
        Assert.DoesNotContain("class=\"note\"", html);
    }

    [Fact]
    public void A_file_in_doubt_is_shown_as_a_repair_would_leave_it()
    {
        RasterImage noisy = new NoiseRecipe(0.1).AddTo(Pictures.Waves(64, 56));

        string html = Batch(new { Path = Save("a.png", noisy), Status = "Unchanged", Suspected = "SaltAndPepper" });

        RasterImage[] pictures = PicturesIn(html);
        Assert.Equal(noisy.Values(), pictures[3].Values());
        Assert.Equal(ProposedRepair.Denoiser.Repair(noisy).Values(), pictures[4].Values());
        Assert.NotEqual(noisy.Values(), pictures[4].Values());
        Assert.Contains("If repaired", html);
    }

    [Fact]
    public void Files_in_doubt_come_first_and_then_the_least_sure_repairs()
    {
        object File(string name, string status, string suspected, double confidence) =>
            new { Path = name, Status = status, Suspected = suspected, Confidence = confidence };

        string html = Batch(
            File("sure", "Repaired", "None", 1),
            File("clean", "Unchanged", "None", 0),
            File("likely", "Unchanged", "Speckle", 0.8),
            File("fairly sure", "Repaired", "None", 0.7),
            File("unlikely", "Unchanged", "Speckle", 0.3));

        Assert.Equal(["unlikely", "likely", "fairly sure", "sure"], Headings(html));
    }

    [Theory]
    [InlineData("after.png", "after.png", "before.png", 6, "Open the original")]
    [InlineData("after.png", "after.png", "", 1, "replaced, with no backup")]
    [InlineData("gone.png", "after.png", "", 1, "The original is not shown: there is no file")]
    [InlineData("before.png", "gone.png", "", 0, "The repaired file is not shown: there is no file")]
    [InlineData("before.png", "broken.png", "", 0, "cannot be read")]
    [InlineData("before.png", "small.png", "", 1, "in size or pages")]
    [InlineData("before.png", "edited.png", "", 6, "The files now differ in 400 pixels")]
    [InlineData("before.png", "colour #1%.png", "", 6, "colour%20%231%25.png\"")]
    public void The_page_shows_what_is_left_and_says_what_is_not(string path, string destination, string backup, int pictures, string text)
    {
        Save("before.png", Pictures.Draw(20, 20, (x, y, _) => x + y == 0 ? 255 : 90));
        Save("after.png", Pictures.Draw(20, 20, (_, _, _) => 90));
        Save("edited.png", Pictures.Draw(20, 20, (_, _, _) => 91));
        Save("small.png", Pictures.Waves(5, 5));
        Save("colour #1%.png", Pictures.Waves(20, 20, channels: 3));
        File.WriteAllText(PathOf("broken.png"), "not a picture");
        backup = backup == "" ? "" : PathOf(backup);

        string html = Batch(
            new { Path = PathOf(path), Destination = PathOf(destination), Backup = backup, Status = "Repaired", PixelsChanged = 1 });

        Assert.Equal(pictures, PicturesIn(html).Length);
        Assert.Contains(text, html);
    }

    [Fact]
    public void A_local_file_is_not_shown_for_a_remote_one_of_the_same_name()
    {
        var report = new Report();
        string local = Save("a.png", Pictures.Waves(9, 9));
        report.Repairs.Add(new(Row(new { Path = "a", Destination = local, Status = "Repaired" })) { Computer = "scanner" });

        string html = report.ToHtml(new());

        Assert.Contains("is not shown: it is on scanner.", html);
        Assert.DoesNotContain("href=", html);
    }

    [Fact]
    public void Ten_thousand_rows_are_all_there_but_only_a_page_is_laid_out()
    {
        string html = Batch([.. Enumerable.Range(1, 10_000).Select(i =>
            new { Path = $"{i}.png", Status = i % 10 == 0 ? "Repaired" : "Unchanged", PixelsChanged = i % 10 == 0 ? i : 0 })]);

        Assert.Equal(10_000 - 50, Regex.Count(html, "<tr hidden>"));
        Assert.Equal(1000, Regex.Count(html, "<article hidden"));
        Assert.Contains("<dd>5,005,000</dd>", html);
    }

    [Fact]
    public void A_log_of_several_runs_lists_each_output_once_with_its_repair()
    {
        string[] statuses = ["Skipped", "Repaired", "Unchanged", "Skipped"];

        string html = Batch([.. statuses.Select(Status => new { Path = "a", Destination = "b", Status })]);

        Assert.Matches(@"<dt>Files</dt>\s*<dd>1</dd>", html);
        Assert.Equal(["a"], Headings(html));
    }

    [Theory]
    [InlineData("=1+1.png", "./=1+1.png")]
    [InlineData("@a.png", "./@a.png")]
    [InlineData("/a \"b\", c.png", "/a \"\"b\"\", c.png")]
    public void Names_stay_text_in_a_review(string path, string cell)
    {
        string line = ReviewCsv.RestOfLine(new(Row(new { Path = path, Status = "Repaired", Model = "=2" })), group: 1);

        Assert.StartsWith($",\"{cell}\",\"Repaired\",\"'=2\",", line);
    }

    private static Fields Row(object values) => new(name => values.GetType().GetProperty(name)?.GetValue(values));

    private static string Batch(params object[] rows)
    {
        var report = new Report();
        report.Repairs.AddRange(rows.Select(row => new RepairRow(Row(row))));
        return report.ToHtml(new());
    }

    private static IEnumerable<string> Headings(string html) => Regex.Matches(html, "<h3>([^<]*)").Select(match => match.Groups[1].Value);

    private static RasterImage[] PicturesIn(string html) => [.. Regex.Matches(html, "base64,(.*?)\"")
        .Select(match => ImageCodec.Decode(new MemoryStream(Convert.FromBase64String(match.Groups[1].Value)), new(), null, default))];

    /// <summary>Where the first channel is at its highest, as it is in white and in magenta.</summary>
    private static int[] WhiteIn(RasterImage picture) =>
        [.. picture.Frames[0].Color[0].Values().Index().Where(item => item.Item == 255).Select(item => item.Index)];

    private string PathOf(string name) => _folder[name];

    private string Save(string name, RasterImage image)
    {
        ImageFile.Save(image, PathOf(name));
        return PathOf(name);
    }
}
