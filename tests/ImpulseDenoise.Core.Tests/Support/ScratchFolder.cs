namespace ImpulseDenoise.Tests.Support;

/// <summary>An empty folder that lasts as long as a test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    /// <summary>Without links, which macOS has in the path of its temporary folder.</summary>
    public string Root => ImpulseDenoise.Storage.RealPath.Of(_folder.FullName);

    /// <summary>The names directly in it, in order.</summary>
    public string[] Names => [.. _folder.EnumerateFileSystemInfos().Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    public string this[string name] => Path.GetFullPath(name, Root);

    /// <summary>Makes a file, and its folders, and returns its path.</summary>
    public string Add(string name, string text = "old")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
