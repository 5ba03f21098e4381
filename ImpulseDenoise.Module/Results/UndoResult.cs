namespace ImpulseDenoise.Results;

/// <summary>A file that holds its original again.</summary>
public sealed class UndoResult
{
    internal UndoResult(string path, string original) => (Name, Path, Original) = (System.IO.Path.GetFileName(path), path, original);

    public string Name { get; }

    public string Path { get; }

    public string Original { get; }
}
