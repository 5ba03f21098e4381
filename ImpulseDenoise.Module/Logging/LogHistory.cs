using System.Collections.Concurrent;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Logging;

/// <summary>
/// What earlier runs wrote in a log. A row is written before its change is made, so it says what was meant, and the files say whether
/// that came about. Once filled, it can be asked on any thread.
/// </summary>
internal sealed class LogHistory
{
    private readonly Dictionary<string, List<Fields>> _writes = new(RealPath.Comparer);
    private readonly Dictionary<string, Fields> _lastOfSource = new(RealPath.Comparer);
    private readonly Dictionary<string, Fields> _undoneSources = new(RealPath.Comparer);
    private readonly ConcurrentDictionary<string, string> _realFolders = new();

    /// <summary>The rows that stand for a change of file, in their order.</summary>
    public IEnumerable<Fields> Writes => _writes.Values.SelectMany(rows => rows);

    /// <summary>The last of those, which is the change that a kill may have cut short.</summary>
    public Fields? LastWrite { get; private set; }

    public void Add(Fields row)
    {
        string source = KeyOf(row.Verbatim(nameof(LogEntry.Path)));
        _lastOfSource[source] = row;
        if (row.Is(nameof(LogEntry.Status), RepairRow.Undone))
        {
            _undoneSources[source] = row;
        }
        else if (row.Text(nameof(LogEntry.Checksum)).Length > 0 && !row.Is(nameof(LogEntry.Status), RepairRow.Skipped))
        {
            _undoneSources.Remove(source);
        }

        if (row.Text(nameof(LogEntry.Checksum)).Length > 0 || row.Is(nameof(LogEntry.Status), RepairRow.Undone))
        {
            string output = KeyOf(row.Verbatim(nameof(LogEntry.Destination)));
            _writes[output] = _writes.TryGetValue(output, out List<Fields>? earlier) ? earlier : [];
            _writes[output].Add(row);
            LastWrite = row;
        }
    }

    public IReadOnlyList<Fields> WritesOf(string output) => _writes.TryGetValue(KeyOf(output), out List<Fields>? rows) ? rows : [];

    /// <summary>The latest row that made the file as it is now, if any did.</summary>
    public Fields? WriteThatMade(string output)
    {
        Fields[] writes = [.. WritesOf(output).Where(row => !row.Is(nameof(LogEntry.Status), RepairRow.Undone))];
        string? present = writes.Length > 0 && File.Exists(output) ? Checksum.OfFile(output) : null;
        return writes.LastOrDefault(row => present is not null && row.Is(nameof(LogEntry.Checksum), present));
    }

    /// <summary>The row that undid this source's repair, if it was not done again and has the content that it had then.</summary>
    public Fields? UndoingOf(string source) =>
        _undoneSources.TryGetValue(KeyOf(source), out Fields? row)
        && File.Exists(source)
        && row.Is(nameof(LogEntry.OriginalChecksum), Checksum.OfFile(source))
            ? row
            : null;

    /// <summary>Whether a row about a file that is not changed would only say again what the log says already.</summary>
    public bool Repeats(LogEntry entry) =>
        _lastOfSource.TryGetValue(KeyOf(entry.Path), out Fields? last)
        && (entry is { Status: RepairRow.Skipped, Reason: Reasons.OutputExists }
            ? !last.Is(nameof(LogEntry.Status), RepairRow.Failed)
            : last.Is(nameof(LogEntry.Status), entry.Status) && last.Is(nameof(LogEntry.Reason), entry.Reason?.Trim() ?? ""));

    // One run may reach a folder through a link or a mapped drive, and the next by its own name.
    private string KeyOf(string path)
    {
        try
        {
            return Path.GetDirectoryName(path) is { Length: > 0 } folder
                ? Path.Combine(_realFolders.GetOrAdd(folder, RealPath.Of), Path.GetFileName(path))
                : path;
        }
        catch (Exception error) when (error is IOException or ArgumentException or NotSupportedException or UnauthorizedAccessException)
        {
            return path;
        }
    }
}
