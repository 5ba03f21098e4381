using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Undo;

/// <summary>Puts originals back, but never over work that was done since the repair.</summary>
internal sealed class Undoer(ImageLimits limits, bool force, CancellationToken cancellation)
{
    /// <summary>Whether there is still something to take back.</summary>
    /// <exception cref="Failure">It cannot be done, or would lose something.</exception>
    public bool Check(UndoOrder order)
    {
        string? present = File.Exists(order.Repaired) ? Checksum.OfFile(order.Repaired) : null;
        if (!File.Exists(order.Original))
        {
            return present is not null && present == order.OriginalChecksum ? false : throw NoOriginal(order);
        }

        string original = Checksum.OfFile(order.Original);
        if (present == original)
        {
            return false;
        }

        if (force)
        {
            return true;
        }

        if (present is null)
        {
            throw Refusal("It has been moved or deleted since the repair.");
        }

        if (order.OriginalChecksum is not null && order.OriginalChecksum != original)
        {
            throw Refusal($"Its original '{order.Original}' has changed since the repair.");
        }

        if (present != order.Checksum && IsConversion(order) && present == ChecksumOfConversion(order))
        {
            return false;
        }

        RefuseIfEdited(order, present);
        return FileState.Of(order.Repaired).IsReadOnly && order.IsInPlace
            ? throw new Failure(ErrorId.AccessDenied, "The file is read-only. Use -Force to put the original back all the same.")
            : true;
    }

    /// <summary>Returns the encoder's warnings, where the original has to be converted as its repair was.</summary>
    public IReadOnlyList<string> Restore(UndoOrder order) => Errors.Writing<IReadOnlyList<string>>(order.Repaired, () =>
    {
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

    private static Failure NoOriginal(UndoOrder order)
    {
        if (order.Repaired.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            return new(ErrorId.InvalidInput, "To undo the repairs that a CSV file lists, pipe it in from Import-Csv.");
        }

        return new(ErrorId.OriginalNotFound, order.IsInPlace
            ? $"There is no backup '{order.Original}'. To undo a run into a -Destination, pipe in its rows."
            : $"Its original '{order.Original}' does not exist.");
    }

    private void RefuseIfEdited(UndoOrder order, string present)
    {
        if (order.Checksum is not null && order.Checksum != present)
        {
            throw Refusal("It has been edited since the repair.");
        }

        if (order.Checksum is null && !IsPlainRepair(order, present))
        {
            throw Refusal(order.PixelsChanged is null
                ? "It has been edited since the repair, or was repaired with settings or a release that only its row can vouch for."
                : "It is not the repair that the row describes, so it or its original has been edited since.");
        }
    }

    private bool IsPlainRepair(UndoOrder order, string present)
    {
        RasterImage original = Errors.About("Cannot read the original", order.Original, () => Load(order.Original));
        try
        {
            var evidence = new RepairEvidence(original, Load(order.Repaired), cancellation);
            return (order.PixelsChanged is long count && evidence.FitsRow(count)) || evidence.CanBeMadeAgain(present);
        }
        catch (ImageFileException error) when (error.Fault != ImageFault.LimitExceeded)
        {
            return false;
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
