using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Reporting;

/// <summary>Makes one account of the rows of several runs, and covers the files that a resumed run skipped as done.</summary>
internal static class EarlierRuns
{
    /// <summary>For each output, the row that says what it holds now.</summary>
    /// <param name="rows">In the order in which they were written.</param>
    /// <param name="mayRead">Whether to check a log against the files, since a kill can come between a row and its change.</param>
    public static IEnumerable<RepairRow> OnePerOutput(IEnumerable<RepairRow> rows, bool mayRead) => rows
        .Select((row, index) => (Row: row, Key: (row.Computer, row.Path, row.Destination, row.Destination.Length == 0 ? index : 0)))
        .GroupBy(item => item.Key, item => item.Row)
        .Select(same => Standing([.. same], mayRead));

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

    // A write outranks a row that found nothing to do, and both outrank a skip.
    private static RepairRow Standing(RepairRow[] rows, bool mayRead)
    {
        RepairRow? repair = rows.LastOrDefault(row => row.IsRepaired);
        RepairRow last = rows.LastOrDefault(row => row.IsRepaired || row.IsUndone || (row.IsFromLog && row.Checksum.Length > 0))
            ?? rows.LastOrDefault(row => !row.IsSkipped)
            ?? rows[rows.Length - 1];
        if (repair is null)
        {
            return last;
        }

        bool isUndone = last.IsUndone || last.IsSkipped;
        RepairRow told = isUndone ? repair with { Status = RepairRow.Undone, PixelsChanged = 0 } : last;
        if (!mayRead || !repair.IsFromLog || !PictureFile.IsHere(repair.Path, repair.Computer) || PresentChecksum(repair) is not string now)
        {
            return told;
        }

        return rows.LastOrDefault(row => row.IsRepaired && row.Checksum.Length > 0 && row.Checksum == now)
            ?? (told.IsRepaired && (now.Length == 0 || now == told.OriginalChecksum)
                ? told with { Status = RepairRow.NotInEffect, PixelsChanged = 0 }
                : told);
    }

    /// <summary>Blank if the output is not there, and null if it cannot be read.</summary>
    private static string? PresentChecksum(RepairRow row)
    {
        try
        {
            return File.Exists(row.Destination) ? Checksum.OfFile(row.Destination) : "";
        }
        catch (Exception error) when (PictureFile.IsReadFault(error))
        {
            return null;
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
