using ImpulseDenoise.Inputs;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Results;

/// <summary>What became of one file. Like all result rows it holds only text and numbers, which survive remoting, CSV and JSON.</summary>
public sealed class RepairResult
{
    /// <summary>A file that was skipped unread.</summary>
    internal RepairResult(ImageSource source, string destination) =>
        (Name, Path, Destination, Status) = (source.Name, source.Path, destination, RepairRow.Skipped);

    internal RepairResult(ImageSource source, string destination, Diagnosis diagnosis, long pixelsChanged, TimeSpan elapsed)
        : this(source, destination)
    {
        Status = pixelsChanged == 0 ? RepairRow.Unchanged : RepairRow.Repaired;
        (Model, Density, PixelsChanged, Elapsed) = (diagnosis.Model.ToString(), diagnosis.Density, pixelsChanged, elapsed);
        (Confidence, Suspected, Reason) = (diagnosis.Confidence, diagnosis.Suspected.ToString(), diagnosis.Reason);
    }

    public string Name { get; }

    public string? Path { get; }

    public string Destination { get; }

    public string Status { get; }

    public string? Model { get; }

    public double? Density { get; }

    public long PixelsChanged { get; }

    public TimeSpan Elapsed { get; }

    public string? Backup { get; internal init; }

    public double? Confidence { get; }

    public string? Suspected { get; }

    public string? Reason { get; }

    public string? Checksum { get; internal init; }

    public string? OriginalChecksum { get; internal init; }
}
