using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Inputs;

/// <summary>What one command has taken and passed over, so that no tree is worked through twice and nothing is left in silence.</summary>
internal sealed class InputLog
{
    private readonly HashSet<string> _walkedFolders = new(RealPath.Comparer);
    private readonly HashSet<string> _sparedDocuments = new(RealPath.Comparer);
    private readonly Dictionary<string, bool> _cameFromWalk = new(RealPath.Comparer);
    private readonly Dictionary<string, string> _unreadFormats = new(RealPath.Comparer);
    private string? _unopenedFolder;
    private bool _anyTaken;

    /// <summary>For the end of the run.</summary>
    public IEnumerable<string> Warnings()
    {
        if (!_anyTaken && _unopenedFolder is not null)
        {
            yield return $"Nothing was read: the folder '{_unopenedFolder}' was passed over. Add -Recurse to read what is in it.";
        }

        int spared = _sparedDocuments.Count(path => !_cameFromWalk.ContainsKey(path));
        if (spared > 0)
        {
            yield return $"Passed over {PlainText.Count(spared, "PDF, FITS or DNG file")}. In place, these are repaired only when they "
                + "are named, piped in, or asked for with -Include or -Filter, as in -Include *.pdf, *.fits*, *.dng.";
        }

        string[] unread = [.. _unreadFormats.Where(file => !_cameFromWalk.ContainsKey(file.Key)).Select(file => file.Value)];
        if (unread.Length > 0)
        {
            IEnumerable<string> counts = unread.GroupBy(format => format).Select(files => $"{files.Count()} {files.Key}");
            yield return $"Passed over {PlainText.Count(unread.Length, "file")} whose format is not read: {string.Join(", ", counts)}. "
                + "Convert camera raw files to DNG, and the others to TIFF or PNG. -Verbose names each file.";
        }
    }

    /// <summary>False for a file that a walk and a listing both found. One that is simply named twice is taken twice.</summary>
    public bool Take(ImageSource source)
    {
        _anyTaken = true;
        if (source.Image is not null)
        {
            return true;
        }

        bool fromWalk = source.Root is not null;
        if (_cameFromWalk.TryGetValue(source.Path!, out bool earlierFromWalk))
        {
            return !fromWalk && !earlierFromWalk;
        }

        _cameFromWalk[source.Path!] = fromWalk;
        return true;
    }

    /// <summary>False for a folder that was walked before.</summary>
    public bool Enter(string folder) => _walkedFolders.Add(folder.TrimEnd(Path.DirectorySeparatorChar));

    public void NoteUnopened(string folder) => _unopenedFolder ??= folder;

    public void NoteSpared(string document) => _sparedDocuments.Add(document);

    /// <summary>A picture that a walk came upon, in a format that is not read.</summary>
    public void NoteUnread(string path, string format) => _unreadFormats[path] = format;
}
