using System.Text;
using ImpulseDenoise.Csv;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Logging;

/// <summary>The file of -LogPath: what earlier runs did, and the means to add to it from any thread.</summary>
internal sealed class RunLog : IDisposable
{
    private const string LineEnd = "\r\n";

    // Without these, the rows could not be undone. Rows that Export-Csv saved from Repair-Image have them too.
    private static readonly string[] NeededColumns =
    [
        nameof(LogEntry.Destination), nameof(LogEntry.Status), nameof(LogEntry.Backup), nameof(LogEntry.Reason),
        nameof(LogEntry.Checksum), nameof(LogEntry.OriginalChecksum),
    ];

    // The byte order mark tells Excel and Windows PowerShell that it is UTF-8.
    private static readonly byte[] NewHeader = Encoding.UTF8.GetBytes($"\uFEFF{Line(LogEntry.Columns, ',')}");

    private readonly object _turn = new();
    private readonly HashSet<string> _failed = [];
    private IReadOnlyList<string> _columns = LogEntry.Columns;
    private char _delimiter = ',';
    private FileStream? _lock;
    private FileStream? _stream;

    // Where the last whole row ends.
    private long _end;

    private RunLog(string path) => Path = path;

    public string Path { get; }

    public LogHistory History { get; } = new();

    /// <param name="path">The log, which is made if need be.</param>
    /// <param name="isPreview">Whether to leave the file as it is, and only read it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="Failure">It is in use, is some other file, or cannot be written.</exception>
    public static RunLog Open(string path, bool isPreview, CancellationToken cancellation)
    {
        var log = new RunLog(path);
        try
        {
            log.Start(isPreview, cancellation);
            return log;
        }
        catch (Exception error)
        {
            log.Dispose();
            ErrorId id = error is IOException ? ErrorId.WriteFailed : Errors.IdOf(error);
            if (error is Failure or IOException or UnauthorizedAccessException)
            {
                throw new Failure(id, $"The log '{path}' cannot be used. {error.Message}", error);
            }

            throw;
        }
    }

    /// <summary>Whether a file is this log or its lock, which a listing of the same folder holds too.</summary>
    public bool IsOwnFile(string? path) => RealPath.Comparer.Equals(path, Path) || RealPath.Comparer.Equals(path, LogLock.Of(Path));

    /// <summary>Returns only when the row is on the disk, so that the change may then be made.</summary>
    /// <exception cref="Failure">It could not be written.</exception>
    public void Announce(LogEntry change) => Append(change, toDisk: true);

    /// <summary>For a file that is not changed. Runs that find it as before add nothing, so a nightly log grows only with news.</summary>
    /// <exception cref="Failure">It could not be written.</exception>
    public void Mention(LogEntry entry)
    {
        if (!History.Repeats(entry))
        {
            Append(entry, toDisk: false);
        }
    }

    /// <summary>Never throws, since what failed may be the log itself. Only the pipeline's thread calls it.</summary>
    public void MentionFailure(string? path, Exception cause)
    {
        // Once only: the command may be reading its input from this log.
        if (path is null || cause is OperationCanceledException || !File.Exists(path) || !_failed.Add(path))
        {
            return;
        }

        try
        {
            Mention(LogEntry.OfFailure(path, cause));
        }
        catch (Failure)
        {
            // The error stream has the first failure, which matters more.
        }
    }

    public void Dispose()
    {
        lock (_turn)
        {
            _stream?.Dispose();
            _lock?.Dispose();
        }
    }

    private static string Line(IEnumerable<string> cells, char delimiter) =>
        string.Join($"{delimiter}", cells.Select(CsvCell.Quoted)) + LineEnd;

    private void Start(bool isPreview, CancellationToken cancellation)
    {
        string file = LongPath.Of(Path);
        if (Directory.Exists(file))
        {
            throw new Failure(ErrorId.InvalidParameter, "It is a folder. Name a file, such as run.csv.");
        }

        if (!isPreview)
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(file)!);
            _lock = LogLock.Take(Path);
        }

        byte[] opening = IsUnstarted() ? NewHeader : ReadEarlierRuns(cancellation);
        if (!isPreview)
        {
            // Unbuffered, so that the bytes of a write that failed do not follow later.
            _stream = new(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 1);
            Write(opening, toDisk: true);
        }

        if (!isPreview && Host.IsWindows && History.LastWrite is Fields last && last.Text(nameof(LogEntry.Destination)).Length > 0)
        {
            (string repair, string original) = (last.Text(nameof(LogEntry.Checksum)), last.Text(nameof(LogEntry.OriginalChecksum)));
            WindowsReplacement.Recover(last.Verbatim(nameof(LogEntry.Destination)), repair, original);
        }
    }

    // A run may have been killed within the header, and a file that was made beforehand may hold a line break.
    private bool IsUnstarted()
    {
        if (new FileInfo(LongPath.Of(RealPath.Of(Path))) is not { Exists: true } file)
        {
            return true;
        }

        byte[]? bytes = file.Length < NewHeader.Length ? File.ReadAllBytes(file.FullName) : null;
        return bytes is not null
            && (bytes.SequenceEqual(NewHeader.Take(bytes.Length)) || Encoding.UTF8.GetString(bytes).Trim('\uFEFF', '\r', '\n').Length == 0);
    }

    // Returns what the last whole line lacks before another can follow it.
    private byte[] ReadEarlierRuns(CancellationToken cancellation)
    {
        using var file = new CsvFile(Path);
        if (NeededColumns.FirstOrDefault(column => !file.Has(column)) is string missing)
        {
            throw new Failure(ErrorId.InvalidInput, $"It is not a log: it has no column {missing}. Name a new file.");
        }

        if (file.IsUtf16)
        {
            throw new Failure(ErrorId.InvalidInput, "It has been saved as UTF-16. Save it as \"CSV UTF-8\".");
        }

        foreach (Fields row in file.Rows(cancellation))
        {
            History.Add(row);
        }

        (_columns, _delimiter, _end) = (file.Columns, file.Delimiter, file.CutAt ?? new FileInfo(LongPath.Of(RealPath.Of(Path))).Length);
        return Encoding.UTF8.GetBytes(file.LastLine.IsEnded ? "" : file.LastLine.HasOpenQuote ? '"' + LineEnd : LineEnd);
    }

    private void Append(LogEntry entry, bool toDisk)
    {
        var cells = entry.Cells(Path).ToDictionary(cell => cell.Column, cell => cell.Cell, StringComparer.OrdinalIgnoreCase);
        string line = Line(_columns.Select(column => cells.TryGetValue(column, out string? cell) ? cell : ""), _delimiter);
        try
        {
            Write(Encoding.UTF8.GetBytes(line), toDisk);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            throw new Failure(ErrorId.WriteFailed, $"Left as it is, because the log '{Path}' cannot be written: {error.Message}", error);
        }
    }

    private void Write(byte[] bytes, bool toDisk)
    {
        lock (_turn)
        {
            if (_stream is null)
            {
                return;
            }

            // Drops what a kill or a full disk left of a row. The change that it announced was never made.
            if (_stream.Length != _end)
            {
                _stream.SetLength(_end);
            }

            _stream.Position = _end;
            _stream.Write(bytes, 0, bytes.Length);
            _stream.Flush(toDisk);
            _end += bytes.Length;
        }
    }
}
