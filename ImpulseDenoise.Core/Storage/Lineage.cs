namespace ImpulseDenoise.Storage;

/// <summary>The existing files that decide a new file's permissions. With neither, its folder does.</summary>
/// <param name="Twin">The file that it replaces or backs up, whose permissions it takes.</param>
/// <param name="Source">The file whose content it shows, whose permissions it must not exceed.</param>
internal readonly record struct Lineage(string? Twin, string? Source)
{
    /// <summary>The lineage of a file that takes the place of <paramref name="replaced"/>, if that is not null.</summary>
    public Lineage Replacing(string? replaced)
    {
        string? twin = Twin ?? replaced;
        return new(twin, RealPath.Comparer.Equals(twin, Source) ? null : Source);
    }
}
