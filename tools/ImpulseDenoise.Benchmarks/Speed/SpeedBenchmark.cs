using System.Diagnostics;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>Measures speed and memory beside the peers, and puts the figures into docs/benchmarks.md.</summary>
internal static class SpeedBenchmark
{
    private const string All = "all";

    public static int Run(string[] arguments)
    {
        if (arguments is not [string data, string root, string only, ("write" or "print") and string mode, _, ..])
        {
            throw new ArgumentException(
                "Usage: speed <data folder> <checkout, built> <all|parts,with,commas> <write|print> <command that starts PowerShell>");
        }

        using var scenes = new Scenes(data);
        var programs = new Programs(root, arguments[4..]);
        Func<IEnumerable<Figure>>[] parts = Choose(Parts(scenes, programs), only);
        SpeedPage? page = mode == "write" ? OpenPage(root, programs, isWholeRun: only == All) : null;
        List<string> faults = [.. parts.Select(part => Measure(part, page)).OfType<string>()];
        if (only == All && page is not null)
        {
            faults.AddRange(page.OldRows.Select(row => $"Not measured in this run: {row}"));
        }

        faults.ForEach(Console.Error.WriteLine);
        return faults.Count == 0 ? 0 : 1;
    }

    /// <summary>Each is known by its method's name, and measures both sides of its ratios.</summary>
    private static Func<IEnumerable<Figure>>[] Parts(Scenes scenes, Programs programs)
    {
        var folders = new Folders(scenes, programs);
        var files = new SingleFiles(scenes, programs);
        var memory = new InMemory(scenes, programs);
        return
        [
            folders.AutoFolder, folders.FastFolder, folders.ScanFolder, folders.CleanFolder, folders.CleanJpegs, folders.CameraJpegs,
            files.HotPixels, files.SpeckledPage, files.StartUp,
            memory.LightNoise, memory.Inpainting, memory.Published, memory.Metrics, new NetworkRates(scenes).NetworkPeak,
            memory.ManyPixels, folders.ManyFiles, files.Memory,
        ];
    }

    private static Func<IEnumerable<Figure>>[] Choose(Func<IEnumerable<Figure>>[] parts, string only)
    {
        string names = string.Join(", ", parts.Select(part => part.Method.Name));
        Func<IEnumerable<Figure>> Named(string name) =>
            parts.FirstOrDefault(part => part.Method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException($"No part is named '{name}'. Choose from {names}.");
        return only == All ? parts : [.. only.Split(',').Select(Named)];
    }

    private static SpeedPage OpenPage(string root, Programs programs, bool isWholeRun)
    {
        var page = new SpeedPage(Path.Combine(root, "docs", "benchmarks.md"));
        string machine = SpeedPage.ThisMachine(programs.Shell("\"$($PSVersionTable.PSVersion)\"").Output);
        if (!isWholeRun && page.Machine != machine)
        {
            throw new ArgumentException($"The page's other rows come from elsewhere, so run all parts. This run would be:\n{machine}");
        }

        page.Machine = machine;
        return page;
    }

    /// <summary>Returns why the part failed, or null. The other parts are still worth having.</summary>
    private static string? Measure(Func<IEnumerable<Figure>> part, SpeedPage? page)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            foreach (Figure figure in part())
            {
                Console.WriteLine(figure.RowWithTarget);
                page?.Write(figure);
            }

            Console.WriteLine($"{part.Method.Name} took {clock.Elapsed.TotalSeconds:0} s.");
            return null;
        }
        catch (MeasurementException failure)
        {
            return $"{part.Method.Name} FAILED: {failure.Message}";
        }
    }
}
