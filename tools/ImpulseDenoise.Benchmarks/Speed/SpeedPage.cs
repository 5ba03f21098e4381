using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Environments;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>docs/benchmarks.md. A run replaces the rows that it measures, and leaves the prose and the order as they are.</summary>
internal sealed class SpeedPage(string path)
{
    private const string MachinePrefix = "Measured on ", HeaderPrefix = "| Work |";

    private readonly string[] _lines = File.ReadAllLines(path);
    private readonly HashSet<int> _replaced = [];

    /// <summary>The line that says where the figures come from.</summary>
    public string Machine
    {
        get => _lines[IndexOf(MachinePrefix)];
        set => _lines[IndexOf(MachinePrefix)] = value;
    }

    /// <summary>The rows that still hold an earlier run's figures.</summary>
    public IEnumerable<string> OldRows => _lines.Where((line, index) =>
        Begins(line, "| ") && !Begins(line, HeaderPrefix) && !_replaced.Contains(index));

    public static string ThisMachine(string powerShell)
    {
        string processor = HostEnvironmentInfo.GetCurrent().Cpu.Value.ProcessorName ?? "an unnamed processor";
        string vectors = Vector512.IsHardwareAccelerated ? " with AVX-512" : "";
        string software = $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}, PowerShell {powerShell}";
        return $"{MachinePrefix}{Environment.ProcessorCount} cores of {processor}{vectors}: {software}.";
    }

    /// <summary>Saves at once, so that a later failure loses nothing.</summary>
    public void Write(Figure figure)
    {
        int index = IndexOf($"| {figure.Work} |");
        _lines[index] = figure.Row;
        _replaced.Add(index);
        File.WriteAllText(path, string.Join('\n', _lines) + '\n');
    }

    private static bool Begins(string line, string prefix) => line.StartsWith(prefix, StringComparison.Ordinal);

    private int IndexOf(string prefix) => Array.FindIndex(_lines, line => Begins(line, prefix)) is >= 0 and int index
        ? index
        : throw new MeasurementException($"{path} has no line that begins '{prefix}'. Add one where it belongs.");
}
