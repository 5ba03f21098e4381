using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>The size and date of a file, or of the one that a link points to. The default stands for a missing file.</summary>
internal readonly record struct FileState(long Length, DateTime ModifiedUtc, bool IsReadOnly)
{
    public static FileState Of(string path) => new FileInfo(LongPath.Of(RealPath.Of(path))) is { Exists: true } file
        ? new(file.Length, file.LastWriteTimeUtc, file.IsReadOnly)
        : default;
}
