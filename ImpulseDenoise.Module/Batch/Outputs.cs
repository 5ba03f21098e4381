using ImpulseDenoise.Logging;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>Tells whether an output that an earlier run left still stands for its source.</summary>
internal static class Outputs
{
    // FAT rounds dates to this.
    private static readonly TimeSpan CoarseRounding = TimeSpan.FromSeconds(2);

    // exFAT rounds dates to this.
    private static readonly TimeSpan FineRounding = TimeSpan.FromMilliseconds(10);

    /// <summary>Whether the source was modified after the output, or replaced by another file of any date.</summary>
    public static bool IsOutdated(string output, string source, RunLog? log)
    {
        DateTime written = FileState.Of(output).ModifiedUtc;
        TimeSpan rounding = written.Ticks % TimeSpan.TicksPerSecond == 0 ? CoarseRounding : FineRounding;
        return FileState.Of(source).ModifiedUtc > written + rounding
            || ((LoggedStampOf(output, log) ?? FileNote.Read(output)) is string stamp && SourceStamp.IsOutdated(stamp, source));
    }

    /// <summary>Whether the log says that the output, as it is now, was made from the source as it is now.</summary>
    public static bool IsAsLogged(string output, string source, RunLog? log) =>
        log?.History.WriteThatMade(output) is Fields row
        && RealPath.Comparer.Equals(RealPath.Of(row.Required(nameof(LogEntry.Path))), RealPath.Of(source))
        && !SourceStamp.IsOutdated(row.Text(LogColumns.SourceStamp), source);

    private static string? LoggedStampOf(string output, RunLog? log)
    {
        static string StampIn(Fields row) => row.Text(LogColumns.SourceStamp);

        string[] stamps = [.. (log?.History.WritesOf(output) ?? []).Select(StampIn).Where(stamp => stamp.Length > 0)];

        // A run that was killed may have announced a later output than the one that is there.
        return stamps.Distinct().Count() > 1 && log!.History.WriteThatMade(output) is Fields row ? StampIn(row) : stamps.LastOrDefault();
    }
}
