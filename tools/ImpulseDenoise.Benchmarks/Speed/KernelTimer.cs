using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>Times work in this process with BenchmarkDotNet.</summary>
public class KernelTimer
{
    /// <summary>Work that takes longer than this is warm after one call, and steady enough for three.</summary>
    private const double LongSeconds = 0.3;

    private static readonly Job InProcess = Job.Default.WithToolchain(new InProcessEmitToolchain(logOutput: false))
        .WithUnrollFactor(1).WithEvaluateOverhead(false).WithGcForce(false);

    private static readonly Job Brief = InProcess
        .WithWarmupCount(4).WithIterationCount(7).WithIterationTime(TimeInterval.FromMilliseconds(60)).WithMinInvokeCount(1);

    private static readonly Job Lengthy = InProcess.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(0).WithIterationCount(3);

    private static Func<object>? _next;

    private readonly Func<object> _work = _next!;

    /// <summary>The median time of one call.</summary>
    public static double Seconds(Func<object> work)
    {
        var clock = Stopwatch.StartNew();
        _ = work();
        ManualConfig config = ManualConfig.CreateEmpty()
            .AddJob(clock.Elapsed.TotalSeconds > LongSeconds ? Lengthy : Brief)
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile | ConfigOptions.DisableOptimizationsValidator)
            .WithArtifactsPath(Path.Combine(Path.GetTempPath(), "impulsedenoise-benchmarkdotnet"));
        _next = work;
        return BenchmarkRunner.Run<KernelTimer>(config).Reports.Single().ResultStatistics!.Median / 1e9;
    }

    /// <summary>What BenchmarkDotNet calls.</summary>
    [Benchmark]
    public object Run() => _work();
}
