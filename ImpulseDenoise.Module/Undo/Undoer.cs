using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Undo;

/// <summary>What is left to do about one repair.</summary>
internal enum UndoNeed
{
    /// <summary>The original is to be put back.</summary>
    Restore,

    /// <summary>The file is its original already.</summary>
    None,

    /// <summary>The repair is over and done with, and the file has gone its own way since.</summary>
    Outdated,

    /// <summary>A log announced an output that is not there.</summary>
    Missing,
}

/// <summary>Puts originals back, but never over work that was done since the repair.</summary>
internal sealed class Undoer(ImageLimits limits, bool force, RunLog? log, CancellationToken cancellation)
{
    /// <exception cref="Failure">It cannot be done, or would lose something.</exception>
    public UndoNeed Check(UndoOrder order)
    {
        string? present = File.Exists(order.Repaired) ? Checksum.OfFile(order.Repaired) : null;
        if (order.IsSettled && present != order.Checksum)
        {
            return present is not null && present == order.OriginalChecksum ? UndoNeed.None : UndoNeed.Outdated;
        }

        if (!order.HasOriginal || !File.Exists(order.Original))
        {
            return present is not null && present == order.OriginalChecksum ? UndoNeed.None : throw NoOriginal(order);
        }

        string original = Checksum.OfFile(order.Original);
        if (present == original)
        {
            return UndoNeed.None;
        }

        if (force)
        {
            return UndoNeed.Restore;
        }

        if (present is null)
        {
            return order is { IsFromLog: true, IsInPlace: false }
                ? UndoNeed.Missing
                : throw Refusal("It has been moved or deleted since the repair.");
        }

        if (order is { Checksum: null, IsInPlace: true } && Backups.ChecksumsOn(order.Original) is (string before, string after))
        {
            order = order with { OriginalChecksum = before, Checksum = after };
        }

        if (order.OriginalChecksum is not null && order.OriginalChecksum != original)
        {
            throw Refusal($"Its original '{order.Original}' has changed since the repair.");
        }

        if (present != order.Checksum && IsConversion(order) && present == ChecksumOfConversion(order))
        {
            return UndoNeed.None;
        }

        RefuseIfEdited(order, present);
        return FileState.Of(order.Repaired).IsReadOnly && order.IsInPlace
            ? throw new Failure(ErrorId.AccessDenied, "The file is read-only. Use -Force to put the original back all the same.")
            : UndoNeed.Restore;
    }

    /// <summary>Finishes with a file that is its original already, as a killed run or an undo without the log can leave it.</summary>
    public void Settle(UndoOrder order)
    {
        if (order.OriginalChecksum is null)
        {
            return;
        }

        if (log is not null && log.History.UndoingOf(order.Source) is null)
        {
            log.Announce(EntryOf(order, order.OriginalChecksum));
        }

        if (order is { IsInPlace: true, HasOriginal: true }
            && File.Exists(order.Original)
            && !RealPath.Comparer.Equals(RealPath.Of(order.Original), RealPath.Of(order.Repaired))
            && Checksum.HaveSameBytes(order.Original, order.Repaired))
        {
            Permissions.Discard(order.Original);
        }
    }

    /// <summary>Returns the encoder's warnings, where the original has to be converted as its repair was.</summary>
    public IReadOnlyList<string> Restore(UndoOrder order) => Errors.Writing<IReadOnlyList<string>>(order.Repaired, () =>
    {
        log?.Announce(EntryOf(order, Checksum.OfFile(order.Original)));
        if (IsConversion(order))
        {
            return ImageFile.Save(Load(order.Original), order.Repaired, overwrite: true, cancellation: cancellation);
        }

        AtomicFile.Copy(order.Original, order.Repaired, overwrite: true, keepPermissions: order.IsInPlace);
        if (order.IsInPlace)
        {
            Permissions.Discard(order.Original);
        }

        return [];
    });

    private static ImageFormat? NamedFormat(string path) => FormatTable.FormatOfName(path);

    private static bool IsConversion(UndoOrder order) =>
        !order.IsInPlace && NamedFormat(order.Repaired) is ImageFormat format && format != NamedFormat(order.Original);

    private static Failure Refusal(string cause) =>
        new(ErrorId.EditedSinceRepair, $"Left as it is. {cause} Use -Force to put the original back all the same.");

    private static Failure NoOriginal(UndoOrder order) => new(ErrorId.OriginalNotFound, order switch
    {
        { HasOriginal: false } => "It was repaired in place without -Backup, so there is no original to put back.",
        { IsInPlace: false } => $"Its original '{order.Original}' does not exist.",
        { Checksum: not null } => $"Its backup '{order.Original}' has been moved or deleted.",
        _ => $"There is no backup '{order.Original}'. To undo a run into a -Destination, give its log or pipe in its rows.",
    });

    // The checksum is that of the repair, by which a report sees whether a kill came before the original was back.
    private static LogEntry EntryOf(UndoOrder order, string originalChecksum) => new(order.Source, order.Repaired, RepairRow.Undone)
    {
        Reason = "The original was put back.",
        Checksum = order.Checksum,
        OriginalChecksum = originalChecksum,
    };

    private void RefuseIfEdited(UndoOrder order, string present)
    {
        if (order.Checksum is not null && order.Checksum != present)
        {
            throw Refusal("It has been edited since the repair.");
        }

        if (order.Checksum is null && SignOfEdit(order) is string sign)
        {
            throw Refusal($"It or its original seems to have been edited since the repair: {sign}.");
        }
    }

    private string? SignOfEdit(UndoOrder order)
    {
        RasterImage original = Errors.About("Cannot read the original", order.Original, () => Load(order.Original));
        try
        {
            return new RepairEvidence(original, Load(order.Repaired), cancellation).SignOfEdit(order.PixelsChanged);
        }
        catch (ImageFileException error) when (error.Fault != ImageFault.LimitExceeded)
        {
            return "it is damaged, or is no longer a picture of that kind";
        }
    }

    private string ChecksumOfConversion(UndoOrder order)
    {
        using var stream = new MemoryStream();
        ImageCodec.Encode(Load(order.Original), stream, NamedFormat(order.Repaired)!.Value, null, cancellation);
        return Checksum.Of(stream);
    }

    private RasterImage Load(string path) => ImageFile.Load(path, limits, cancellation);
}
