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
        const int Files = 40, Runs = 3;
        foreach (int percent in (int[])[1, 10, 30])
        {
            string folder = scenes.Folder(Files, MegapixelSide, percent, halfGrey: true);
            double? peer = Programs.Median(Runs, () => RunPeer("vips", Directory.GetFiles(folder)));
            double seconds = Programs.Median(Runs, () => Repair(folder).Repairing(Files).Seconds);
            yield return new($"Auto, {Files} PNGs of 1 MP, half of them grey, at {percent}%", seconds, "vips 3x3 median", peer, 1.5);
        }
    }

    public IEnumerable<Figure> FastFolder()
    {
        const int Files = 100, FilesToRankPeers = 4;
        string folder = scenes.Folder(Files, MegapixelSide, percent: 10);
        string[] files = [.. Directory.GetFiles(folder).Order()];
        string peer = MedianPeers.Keys.MinBy(name => RunPeer(name, files[..FilesToRankPeers]) ?? double.MaxValue)!;
        double? peerSeconds = RunPeer(peer, files), peerSize = peerSeconds is null ? null : OutputMegabytes();
        double seconds = Repair(folder, "-Method Fast").Repairing(Files).Seconds;
        yield return new($"Fast, {Files} colour PNGs of 1 MP at 10%", seconds, $"{peer} 3x3 median, the fastest peer", peerSeconds, 0.5);
        yield return new("The size of that output", OutputMegabytes(), "That peer's", peerSize, 1, "MB");
    }

    public IEnumerable<Figure> CleanFolder()
    {
        const int Files = 200;
        const string Against = "Import-Image on them";
        string folder = scenes.Folder(Files, MegapixelSide, percent: 0);
        double decoding = programs.Import(folder).Seconds;
        yield return new($"Auto, {Files} clean colour PNGs of 1 MP", Repair(folder).Repairing(0).Seconds, Against, decoding, 1.5);
        yield return new("The same, one file at a time", Repair(folder, "-ThrottleLimit 1").Repairing(0).Seconds, Against, decoding, null);
    }

    public IEnumerable<Figure> ManyFiles()
    {
        const int Few = 200, Many = 10 * Few;
        Session Run(int files) => Repair(scenes.Folder(files, MegapixelSide / 2, percent: 10), "-Method Fast").Repairing(files);
        Session few = Run(Few), many = Run(Many);
        yield return new($"Fast, {Many} colour PNGs of 0.25 MP at 10%", many.Seconds, $"Itself on {Few}", few.Seconds, 11);
        yield return new("Peak memory for those", many.Megabytes, $"Itself on {Few}", few.Megabytes, 1.1, "MB");
    }

    private Session Repair(string folder, string options = "") => programs.Repair(folder, scenes.EmptyOutput(), options);

    /// <summary>One process for each file, as many at once as there are cores.</summary>
    private double? RunPeer(string peer, string[] files)
    {
        string output = scenes.EmptyOutput();
        var clock = Stopwatch.StartNew();
        var installed = new bool[files.Length];
        var work = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Bands.ForEach(files.Length, work, index => installed[index] = Programs.Run(MedianPeers[peer](files[index], output)) is not null);
        return installed[0] ? clock.Elapsed.TotalSeconds : null;
    }

    private double OutputMegabytes() =>
        new DirectoryInfo(scenes.Output).GetFiles("*.png", SearchOption.AllDirectories).Sum(file => file.Length) / 1e6;
}
