using ImpulseDenoise.Benchmarks;
using ImpulseDenoise.Benchmarks.Quality;
using ImpulseDenoise.Benchmarks.Reproduction;
using ImpulseDenoise.Benchmarks.Speed;

var commands = new Dictionary<string, Func<string[], int>>
{
    ["marks"] = MarkServer.Serve,
    ["quality"] = QualityBenchmark.Run,
    ["repair"] = FolderRepair.Run,
    ["reproduce"] = ReproductionPage.Run,
    ["speed"] = SpeedBenchmark.Run,
};

if (args.Length == 0 || !commands.TryGetValue(args[0], out Func<string[], int>? command))
{
    Console.Error.WriteLine($"The first argument must be one of: {string.Join(", ", commands.Keys)}.");
    return 2;
}

try
{
    return command(args[1..]);
}
catch (Exception failure) when (failure is ArgumentException or IOException)
{
    Console.Error.WriteLine(failure.Message);
    return 2;
}
