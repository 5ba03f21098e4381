using ImpulseDenoise.Inputs;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Results;

/// <summary>What became of one file. Like all result rows it holds only text and numbers, which survive remoting, CSV and JSON.</summary>
public sealed class RepairResult
{
    /// <summary>A file that was skipped unread.</summary>
    internal RepairResult(ImageSource source, string destination, string reason) =>
        (Name, Path, Destination, Status, Reason) = (source.Name, source.Path, destination, RepairRow.Skipped, reason);

    internal RepairResult(ImageSource source, string destination, Diagnosis diagnosis, long pixelsChanged, TimeSpan elapsed)
        : this(source, destination, diagnosis.Reason)
    {
        Status = pixelsChanged == 0 ? RepairRow.Unchanged : RepairRow.Repaired;
        (Model, Density, PixelsChanged, Elapsed) = (diagnosis.Model.ToString(), diagnosis.Density, pixelsChanged, elapsed);
        (Confidence, Suspected) = (diagnosis.Confidence, diagnosis.Suspected.ToString());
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

    /// <summary>The run's log, which a report names in the commands that it suggests.</summary>
    internal string? Log { get; set; }

    /// <summary>For a file that was skipped, what the log says of it, so that a report of a resumed run is whole.</summary>
    internal IReadOnlyList<Fields> Earlier { get; init; } = [];
}
