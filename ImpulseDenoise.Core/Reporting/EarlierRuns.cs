using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Reporting;

/// <summary>Lets the report of a resumed run cover the files that it skipped as done.</summary>
internal static class EarlierRuns
{
    /// <summary>In a log that several runs added to, a repair outranks a row that found nothing to do, and both outrank a skip.</summary>
    public static IEnumerable<RepairRow> OnePerOutput(IEnumerable<RepairRow> rows) => rows
        .Select((row, index) => (Row: row, Key: (row.Computer, row.Path, row.Destination, row.Destination.Length == 0 ? index : 0)))
        .GroupBy(item => item.Key, item => item.Row)
        .Select(same => same.LastOrDefault(row => row.IsRepaired) ?? same.LastOrDefault(row => !row.IsSkipped) ?? same.Last());

    /// <summary>Works out from a skipped file and its output what was done. The row stays skipped if either cannot be read.</summary>
    public static RepairRow Recover(RepairRow row, CancellationToken cancellation)
    {
        try
        {
            bool isThere = PictureFile.IsHere(row.Path, row.Computer) && PictureFile.IsHere(row.Destination, row.Computer);
            return isThere ? Examine(row, cancellation) : row;
        }
        catch (Exception error) when (PictureFile.IsReadFault(error))
        {
            return row;
        }
    }

    private static RepairRow Examine(RepairRow row, CancellationToken cancellation)
    {
        RasterImage source = ImageFile.Load(row.Path, cancellation: cancellation);
        Diagnosis found = new NoiseSurvey(null, bayer: false).Diagnose(source, cancellation);
        double changed = Checksum.HaveSameBytes(row.Path, row.Destination)
            ? 0
            : PixelsChanged(source, ImageFile.Load(row.Destination, cancellation: cancellation), found, cancellation);
        return row with
        {
            IsRecovered = true,
            Status = changed == 0 ? RepairRow.Unchanged : RepairRow.Repaired,
            PixelsChanged = changed,
            Model = found.Model.ToString(),
            Suspected = found.Suspected.ToString(),
            Reason = found.Reason,
            Density = found.Density,
            Confidence = found.Confidence,
        };
    }

    /// <summary>NaN for some that cannot be counted.</summary>
    private static double PixelsChanged(RasterImage source, RasterImage output, Diagnosis found, CancellationToken cancellation)
    {
        if (!PageChange.HaveSameSizes(source, output))
        {
            return double.NaN;
        }

        ImageFormat format = ImageCodec.SourceFormat(output)!.Value;
        double count = ImageCodec.IsLossy(output, format, quality: null)
            ? double.NaN
            : source.Frames.Zip(output.Frames, (old, now) => PageChange.ExactChanges(old, now, cancellation)?.Count() ?? double.NaN).Sum();

        // Converting a clean file may move its pixels too.
        bool isOnlyConverted = double.IsNaN(count) && format != ImageCodec.SourceFormat(source) && found.Model == NoiseModel.None;
        return isOnlyConverted ? 0 : count;
    }
}
