using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>
/// Says which file an output was made from, as size/date/checksum. By it, -Update knows a source that was replaced by an older file.
/// Logs and the notes on outputs store this text, so its form may not change.
/// </summary>
internal static class SourceStamp
{
    public static string Of(string source) => SizeAndDateOf(source) + Checksum.OfFile(source);

    /// <summary>Whether the source holds something else by now. Only one whose size or date has changed is read.</summary>
    public static bool IsOutdated(string stamp, string source)
    {
        string checksum = stamp.Substring(stamp.LastIndexOf('/') + 1);
        return stamp.Contains('/')
            && !stamp.StartsWith(SizeAndDateOf(source), StringComparison.Ordinal)
            && !checksum.Equals(Checksum.OfFile(source), StringComparison.OrdinalIgnoreCase);
    }

    private static string SizeAndDateOf(string source)
    {
        FileState state = FileState.Of(source);
        return FormattableString.Invariant($"{state.Length}/{state.ModifiedUtc.Ticks}/");
    }
}
