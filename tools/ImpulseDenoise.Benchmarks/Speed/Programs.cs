using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>Runs other processes: the peers, and PowerShell with the built module.</summary>
/// <param name="root">The checkout.</param>
/// <param name="shell">The command line that starts PowerShell.</param>
internal sealed class Programs(string root, string[] shell)
{
    /// <summary>Turns off everything that unpaper does besides removing specks.</summary>
    public static readonly string[] OnlyNoiseFilter =
    [
        "--no-blackfilter", "--no-blurfilter", "--no-grayfilter", "--no-mask-scan", "--no-mask-center", "--no-deskew", "--no-wipe",
        "--no-border", "--no-border-scan", "--no-border-align",
    ];

    // Debian's Python packages are not on the path of any other Python.
    private static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    /// <summary>Null if the program is not installed.</summary>
    public static (double Seconds, string Output)? Run(params string[] command)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? (clock.Elapsed.TotalSeconds, output.Trim())
                : throw new MeasurementException($"'{string.Join(' ', command)}' failed. {errors.Result}");
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>The median of so many runs.</summary>
    public static T Median<T>(int runs, Func<T> run) => Enumerable.Range(0, runs).Select(_ => run()).Order().ElementAt(runs / 2);

    /// <summary>The medians of two jobs that take turns, so that a slow spell of the machine falls on both.</summary>
    public static (double Ours, double? Theirs) Medians(int runs, Func<double> ours, Func<double?> theirs)
    {
        (double Ours, double? Theirs)[] times = [.. Enumerable.Range(0, runs).Select(_ => (ours(), theirs()))];
        return (times.Select(pair => pair.Ours).Order().ElementAt(runs / 2), times.Select(pair => pair.Theirs).Order().ElementAt(runs / 2));
    }

    /// <summary>The median time of a job in peers.py, or null if its library is not installed.</summary>
    public double? PythonPeer(string job, params string[] files)
    {
        string script = Path.Combine(root, "tools/ImpulseDenoise.Benchmarks/Speed/peers.py");
        return Run([Python, script, job, .. files])?.Output is { Length: > 0 } seconds ? Number(seconds) : null;
    }

    public (double Seconds, string Output) Shell(string script) =>
        Run([.. shell, "-NoProfile", "-NonInteractive", "-Command", script])!.Value;

    public Session Import(string path) => Pipeline($"Import-Image -LiteralPath {Quoted(path)}");

    public Session Repair(string path, string destination, string options = "") =>
        Pipeline($"Repair-Image -LiteralPath {Quoted(path)} -Destination {Quoted(destination)} {options}");

    private static string Quoted(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    // A script block counts the rows without keeping them, and without the time that loading a cmdlet for it would take.
    private Session Pipeline(string command)
    {
        (double seconds, string output) = Shell($$"""
            $ErrorActionPreference = 'Stop'
            Import-Module {{Quoted($"{root}/ImpulseDenoise.psd1")}}
            $repaired, $clock = 0, [Diagnostics.Stopwatch]::StartNew()
            {{command}} | . { process { if ($_.Status -eq 'Repaired') { $repaired++ } } }
            "$($clock.Elapsed.TotalSeconds) $([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64) $repaired"
            """);
        double[] numbers = [.. output.Split('\n')[^1].Split(' ').Select(Number)];
        return new(seconds, numbers[0], numbers[1] / 1e6, (int)numbers[2]);
    }
}
