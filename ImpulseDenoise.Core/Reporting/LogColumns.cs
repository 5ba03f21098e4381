namespace ImpulseDenoise.Reporting;

/// <summary>The columns that a log has besides those of a result row. Stored logs are read by these names, so none may change.</summary>
internal static class LogColumns
{
    /// <summary>The id of the error, in the row of a file that failed.</summary>
    public const string Error = nameof(Error);

    /// <summary>The size, date and checksum of the source that an output was made from.</summary>
    public const string SourceStamp = nameof(SourceStamp);

    /// <summary>The log's own path, so that rows which came through Import-Csv still say where they are from.</summary>
    public const string Log = nameof(Log);

    /// <summary>When the row was written. It is last, and never blank.</summary>
    public const string Logged = nameof(Logged);

    public static bool IsLogRow(Fields row) => row.Has(Logged) && row.Has(SourceStamp);

    /// <summary>Whether the row breaks off before the last two columns, so that a value which matters may be missing or in part.</summary>
    public static bool IsCutShort(Fields row) => IsLogRow(row) && row.Text(Logged).Length == 0 && row.Text(Log).Length == 0;

    /// <summary>Blank unless the row is surely whole.</summary>
    public static string LogOf(Fields row) => IsLogRow(row) && row.Text(Logged).Length == 0 ? "" : row.Verbatim(Log);
}
