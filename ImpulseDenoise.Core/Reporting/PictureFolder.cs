using System.Text.RegularExpressions;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Reporting;

/// <summary>Keeps a large report's pictures beside it, named by content so that the old page works until it is replaced.</summary>
internal sealed class PictureFolder(string page)
{
    private const string Suffix = ".impulsedenoise-pictures";

    private static readonly Regex OwnName = new(@"^xxh128-[0-9a-f]{32}\.(png|jpeg)$");

    private readonly string _folder = page + Suffix;
    private readonly HashSet<string> _used = [];

    public static bool IsOne(string? path) => path?.TrimEnd(Path.DirectorySeparatorChar).EndsWith(Suffix, StringComparison.Ordinal) == true;

    /// <summary>Returns the picture's address, relative to the page.</summary>
    /// <param name="picture">What to keep.</param>
    /// <param name="source">The file that it shows a part of, whose permissions it must not widen.</param>
    public string Add(Picture picture, string? source)
    {
        string name = $"{Checksum.Of(picture.Bytes)}.{picture.Kind}", path = Path.Combine(_folder, name);
        if (_used.Add(name) && !File.Exists(path))
        {
            AtomicFile.Write(path, overwrite: false, stream => stream.Write(picture.Bytes, 0, picture.Bytes.Length), source);
        }

        return $"{Uri.EscapeDataString(Path.GetFileName(_folder))}/{name}";
    }

    /// <summary>Deletes what only an earlier page of this name showed, and nothing that someone else put there.</summary>
    public void RemoveUnused()
    {
        if (!Directory.Exists(_folder))
        {
            return;
        }

        foreach (FileInfo file in new DirectoryInfo(_folder).GetFiles().Where(file => OwnName.IsMatch(file.Name)))
        {
            if (!_used.Contains(file.Name))
            {
                file.Delete();
            }
        }

        if (!Directory.EnumerateFileSystemEntries(_folder).Any())
        {
            Directory.Delete(_folder);
        }
    }
}
