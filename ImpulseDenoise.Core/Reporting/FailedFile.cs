namespace ImpulseDenoise.Reporting;

/// <summary>A file that could not be processed, and why.</summary>
internal sealed record FailedFile(string Path, string Kind, string Message)
{
    /// <summary>Whether the file has been taken out of its folder, so that no later run can clear its failure from a log.</summary>
    public bool IsDeleted => !File.Exists(Path) && Directory.Exists(System.IO.Path.GetDirectoryName(Path));
}
