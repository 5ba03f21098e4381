using ImpulseDenoise.Logging;

namespace ImpulseDenoise.Batch;

/// <summary>The parameters of Repair-Image that say how files are written.</summary>
internal sealed record BatchOptions
{
    public int ThrottleLimit { get; init; } = 1;

    public int? Quality { get; init; }

    public bool Force { get; init; }

    public bool PreserveTimestamp { get; init; }

    public bool SkipExisting { get; init; }

    public bool Update { get; init; }

    public bool Backup { get; init; }

    public bool Together { get; init; }

    public RunLog? Log { get; init; }
}
