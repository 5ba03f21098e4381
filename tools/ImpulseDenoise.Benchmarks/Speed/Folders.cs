using System.Diagnostics;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>Folder to folder, each in a new PowerShell, start-up included.</summary>
internal sealed class Folders(Scenes scenes, Programs programs)
{
    private const int MegapixelSide = 1000;

    private static readonly Dictionary<string, Func<string, string, string[]>> MedianPeers = new()
    {
        ["vips"] = (file, folder) => ["vips", "rank", file, Path.Combine(folder, Path.GetFileName(file)), "3", "3", "4"],
        ["gmic"] = (file, folder) => ["gmic", "-v", "-1", file, "median", "3", "output", Path.Combine(folder, Path.GetFileName(file))],
        ["mogrify"] = (file, folder) => ["mogrify", "-path", folder, "-statistic", "Median", "3x3", file],
    };

    public IEnumerable<Figure> AutoFolder()
    {
        const int Files = 24, Runs = 3;
        int[] percents = [1, 10, 30];
        string folder = scenes.Folder("mixed", ".png", Files, Files, index =>
            Scenes.Noisy(scenes.Mosaic(MegapixelSide, MegapixelSide, color: index % 2 == 0, index), percents[index % 3], index));
        (double seconds, double? peer) =
            Programs.Medians(Runs, () => Repair(folder).Repairing(Files).Seconds, () => RunPeer(MedianPeers["vips"], FilesOf(folder)));
        yield return new($"Auto, {Files} PNGs of 1 MP, half of them grey, at 1, 10 and 30%", seconds, "vips 3x3 median", peer, 1.3);
    }

    public IEnumerable<Figure> ScanFolder()
    {
        const int Files = 50, Distinct = 10, Specks = 3000;
        string folder = scenes.Folder("scans", ".pbm", Files, Distinct, seed => Blemished.WithSpecks(scenes.A4Page(), Specks, seed).Image);
        double? peer = RunPeer(
            (file, output) => ["unpaper", .. Programs.OnlyNoiseFilter, file, Path.Combine(output, Path.GetFileName(file))],
            FilesOf(folder));
        double seconds = Repair(folder).Repairing(Files).Seconds;
        yield return new($"Auto, {Files} speckled A4 pages", seconds, "unpaper, only its noise filter", peer, 1);
    }

    public IEnumerable<Figure> FastFolder()
    {
        const int Files = 60, FilesToRankPeers = 4;
        string folder = scenes.ColourPngs(Files, MegapixelSide, percent: 10);
        string[] files = FilesOf(folder);
        string peer = MedianPeers.Keys.MinBy(name => RunPeer(MedianPeers[name], files[..FilesToRankPeers]) ?? double.MaxValue)!;
        double? peerSeconds = RunPeer(MedianPeers[peer], files), peerSize = peerSeconds is null ? null : OutputMegabytes();
        double seconds = Repair(folder, "-Method Fast").Repairing(Files).Seconds;
        yield return new($"Fast, {Files} colour PNGs of 1 MP at 10%", seconds, $"{peer} 3x3 median, the fastest peer", peerSeconds, 0.5);
        yield return new("The size of that output", OutputMegabytes(), "That peer's", peerSize, 1, "MB");
    }

    public IEnumerable<Figure> CleanFolder()
    {
        const int Files = 200;
        string folder = scenes.ColourPngs(Files, MegapixelSide, percent: 0);
        double seconds = Repair(folder).Repairing(0).Seconds;
        yield return new($"Auto, {Files} clean colour PNGs of 1 MP", seconds, "Import-Image on them", programs.Import(folder).Seconds, 1.5);
    }

    public IEnumerable<Figure> CleanJpegs()
    {
        const int Files = 30, Distinct = 4;
        string folder = scenes.Folder(
            "tiled", ".jpg", Files, Distinct, index => scenes.Mosaic(4000, 3000, color: true, index), Scenes.CameraQuality);
        double seconds = Repair(folder).Repairing(0).Seconds, decoding = programs.Import(folder).Seconds;
        yield return new($"Auto, {Files} clean JPEGs of 12 MP, tiled", seconds, "Import-Image on them", decoding, 1.3);
    }

    public IEnumerable<Figure> CameraJpegs()
    {
        const int Files = 30;
        string folder = scenes.Copies(
            Files, "world/points/photo/canon_eos_5d.jpg", "world/scenes/photos/wallpaper3.jpg", "world/scenes/photos/wallpaper6.jpg");
        double seconds = Repair(folder).Repairing(0).Seconds, decoding = programs.Import(folder).Seconds;
        yield return new($"Auto, {Files} clean JPEGs of 12 MP, real", seconds, "Import-Image on them", decoding, 1.3);
    }

    public IEnumerable<Figure> ManyFiles()
    {
        const int Few = 50, Many = 10 * Few;
        Session Run(int files) => Repair(scenes.ColourPngs(files, MegapixelSide / 2, percent: 10)).Repairing(files);
        Session few = Run(Few), many = Run(Many);
        yield return new($"Auto, {Many} colour PNGs of 0.25 MP at 10%", many.Seconds, $"Itself on {Few}", few.Seconds, 11);
        yield return new("Peak memory for those", many.Megabytes, $"Itself on {Few}", few.Megabytes, 1.1, "MB");
    }

    private static string[] FilesOf(string folder) => [.. Directory.GetFiles(folder).Order()];

    private Session Repair(string folder, string options = "") => programs.Repair(folder, scenes.EmptyOutput(), options);

    /// <summary>One process for each file, as many at once as there are cores.</summary>
    private double? RunPeer(Func<string, string, string[]> command, string[] files)
    {
        string output = scenes.EmptyOutput();
        var clock = Stopwatch.StartNew();
        var installed = new bool[files.Length];
        var work = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Bands.ForEach(files.Length, work, index => installed[index] = Programs.Run(command(files[index], output)) is not null);
        return installed[0] ? clock.Elapsed.TotalSeconds : null;
    }

    private double OutputMegabytes() =>
        new DirectoryInfo(scenes.Output).GetFiles("*.png", SearchOption.AllDirectories).Sum(file => file.Length) / 1e6;
}
