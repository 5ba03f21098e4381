using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>One file to another, each in a new PowerShell.</summary>
internal sealed class SingleFiles(Scenes scenes, Programs programs)
{
    private const int Runs = 3;

    public IEnumerable<Figure> HotPixels()
    {
        var picture = Blemished.WithHotPixels(scenes.Mosaic(4000, 3000, color: true).Frames[0], count: 12);
        string file = scenes.File("night.jpg", () => picture.Image, Scenes.CameraQuality);
        double seconds = Programs.Median(Runs, () => Repair(file).PipelineSeconds);
        AssertRemoved(picture, file);
        double decoding = Programs.Median(Runs, () => programs.Import(file).PipelineSeconds);
        yield return new("Auto, a 12 MP JPEG with 12 hot pixels, without start-up", seconds, "Import-Image on it", decoding, 3);
    }

    public IEnumerable<Figure> SpeckledPage()
    {
        var picture = Blemished.WithSpecks(scenes.A4Page(), count: 3000);
        string file = scenes.File("page.pbm", () => picture.Image);
        double seconds = Programs.Median(Runs, () => Repair(file).Seconds);
        AssertRemoved(picture, file);
        double? Unpaper(string[] options) => Programs.Run(["unpaper", .. options, file, $"{scenes.EmptyOutput()}/page.pbm"])?.Seconds;
        double? filtering = Programs.Median(Runs, () => Unpaper(Programs.OnlyNoiseFilter));
        yield return new("Auto, an A4 page at 300 dpi with 3000 specks", seconds, "unpaper", Unpaper([]), 1);
        yield return new("The same page", seconds, "unpaper, only its noise filter", filtering, null);
    }

    public IEnumerable<Figure> StartUp()
    {
        const int ShortRuns = 5;
        const double AllowedSeconds = 0.5;
        string file = scenes.File("lena-50.png", () => Scenes.Noisy(scenes.Lena, percent: 50));
        double bare = Programs.Median(ShortRuns, () => programs.Shell("$null").Seconds);
        foreach (string method in (string[])["Auto", "Fast"])
        {
            double seconds = Programs.Median(ShortRuns, () => Repair(file, $"-Method {method}").Seconds);
            yield return new($"{method}, a 512x512 PNG at 50%", seconds, "PowerShell doing nothing", bare, 1 + (AllowedSeconds / bare));
        }
    }

    public IEnumerable<Figure> Memory()
    {
        const int Side = 10_000;
        const double Megabytes = Side * Side / 1e6, Allowed = (6 * Megabytes) + 200;
        string file = scenes.File("huge.png", () => Scenes.Noisy(scenes.Mosaic(Side, Side, color: false), percent: 10));
        foreach (string method in (string[])["Fast", "Auto"])
        {
            double peak = Repair(file, $"-Method {method}").Megabytes;
            yield return new($"Peak memory, {method} on 100 MP grey at 10%", peak, "Its samples", Megabytes, Allowed / Megabytes, "MB");
        }
    }

    private Session Repair(string file, string options = "") => programs.Repair(file, scenes.EmptyOutput(), options).Repairing(1);

    private void AssertRemoved(Blemished picture, string file)
    {
        string name = Path.GetFileName(file);
        int removed = picture.CountRemoved(ImageFile.Load(file).Frames[0], ImageFile.Load(Path.Combine(scenes.Output, name)).Frames[0]);
        Console.WriteLine($"{removed} of the {picture.Count} blemishes of {name} were removed.");
        if (removed == 0)
        {
            throw new MeasurementException("The file was changed, but none of its blemishes was removed.");
        }
    }
}
