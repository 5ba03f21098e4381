using System.Text;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Csv;

/// <summary>Reads a log, a review or other saved rows, also after a spreadsheet has saved them with another delimiter or a title.</summary>
internal sealed class CsvFile : IDisposable
{
    public const string Delimiters = ",;\t|";

    // How far from the top the header line is looked for, so that a large file of another kind is refused at once.
    private const int HeaderSearchBytes = 1 << 16;

    private const string NeedsUtf8 = "Save it as \"CSV UTF-8\".";

    private readonly Stream _stream;
    private readonly Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="Failure">There is no header line with a Path.</exception>
    public CsvFile(string path)
    {
        // A run may be adding to it.
        _stream = new FileStream(LongPath.Of(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            _stream = AsUtf8(_stream);
            IsUtf16 = _stream is MemoryStream;
            (LastLine, Delimiter) = FindHeader(_stream);
        }
        catch
        {
            Dispose();
            throw;
        }

        Columns = [.. LastLine.Cells.Select(Fields.NameOf)];
        for (int i = Columns.Count - 1; i >= 0; i--)
        {
            _columns[Columns[i]] = i;
        }
    }

    public char Delimiter { get; }

    public IReadOnlyList<string> Columns { get; }

    public bool IsUtf16 { get; }

    /// <summary>The last whole line that has been read.</summary>
    public CsvLine LastLine { get; private set; }

    /// <summary>Once all rows are read: the start of a line that the file ends in, if it was cut short.</summary>
    public long? CutAt { get; private set; }

    public static bool IsNamedLikeOne(string path) => path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    /// <summary>All rows of a file, or none if it is damaged.</summary>
    public static Fields[] Read(string path, CancellationToken cancellation)
    {
        using var file = new CsvFile(path);
        return [.. file.Rows(cancellation).Select(row => LogColumns.IsLogRow(row) ? row.With(LogColumns.Log, path) : row)];
    }

    public bool Has(string column) => _columns.ContainsKey(column);

    /// <summary>Leaves out blank lines, and those that a killed run cut short.</summary>
    /// <exception cref="Failure">The file is damaged in some other way.</exception>
    public IEnumerable<Fields> Rows(CancellationToken cancellation)
    {
        int number = 0;
        while (CsvLine.Read(_stream, Delimiter) is CsvLine line)
        {
            cancellation.ThrowIfCancellationRequested();
            if (line.IsBlank && line.IsEnded)
            {
                LastLine = line;
                continue;
            }

            number++;
            string[] cells = line.Cells;
            var row = new Fields(name => _columns.TryGetValue(name, out int i) ? cells.ElementAtOrDefault(i) ?? "" : null);
            if (line.HasOpenQuote && cells[cells.Length - 1].TrimEnd().IndexOfAny(['\r', '\n']) >= 0)
            {
                throw Damaged($"Row {number} has a quotation mark that is never closed. Mend or delete that line.");
            }

            if (line.IsBlank || IsCutShort(line, row))
            {
                CutAt = line.IsEnded ? null : line.Start;
                continue;
            }

            LastLine = line.IsUtf8 ? line : throw Damaged($"Row {number} has letters that are not UTF-8. {NeedsUtf8}");
            yield return row;
        }
    }

    public void Dispose() => _stream.Dispose();

    private static Failure Damaged(string cause) => new(ErrorId.InvalidInput, cause);

    // Leaves the stream after any byte order mark.
    private static Stream AsUtf8(Stream file)
    {
        (int first, int second, int third) = (file.ReadByte(), file.ReadByte(), file.ReadByte());
        file.Position = (first, second, third) is (0xEF, 0xBB, 0xBF) ? file.Position : 0;
        if ((first, second) is not ((0xFF, 0xFE) or (0xFE, 0xFF)))
        {
            return file;
        }

        using var reader = new StreamReader(file);
        return new MemoryStream(Encoding.UTF8.GetBytes(reader.ReadToEnd()));
    }

    // Leaves the stream after the header.
    private static (CsvLine Header, char Delimiter) FindHeader(Stream file)
    {
        long start = file.Position;
        using var top = new MemoryStream(new BinaryReader(file).ReadBytes(HeaderSearchBytes));
        (CsvLine Line, char Delimiter, long End)? best = null;
        foreach (char delimiter in Delimiters)
        {
            top.Position = 0;
            CsvLine? line;
            do
            {
                line = CsvLine.Read(top, delimiter);
            }
            while (line?.Cells.Any(cell => cell.Trim().Equals("Path", StringComparison.OrdinalIgnoreCase)) == false);

            if (line is not null && line.Cells.Length > (best?.Line.Cells.Length ?? 0))
            {
                best = (line, delimiter, top.Position);
            }
        }

        (CsvLine header, char found, long end) = best ?? throw Damaged("It is not a log or a review: it has no header line with a Path.");
        file.Position = start + end;
        return (header, found);
    }

    private static bool IsCutShort(CsvLine line, Fields row) => LogColumns.IsLogRow(row)
        ? LogColumns.IsCutShort(row) || (!line.IsEnded && row.Text(LogColumns.Logged).Length == 0)
        : line.HasOpenQuote;
}
