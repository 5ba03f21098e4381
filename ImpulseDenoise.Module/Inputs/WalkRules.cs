namespace ImpulseDenoise.Inputs;

/// <summary>Which files a command takes.</summary>
internal sealed record WalkRules(bool Recurse, NameFilter Names)
{
    /// <summary>The real path of a folder to stay out of.</summary>
    public string? ExcludedFolder { get; init; }

    /// <summary>Whether PDF, FITS and DNG files are left unless asked for. Scripts from before those could be read count on it.</summary>
    public bool SparesDocuments { get; init; }

    /// <summary>Whether a backup that is piped in, or matched by a wildcard, is input.</summary>
    public bool TakesBackups { get; init; }
}
