using ImpulseDenoise.Reporting;
using ImpulseDenoise.Results;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Undo;

/// <summary>Gathers rows by the file that they wrote. A log may tell of several repairs of one file, of which only one is there.</summary>
/// <param name="resolve">Makes a full path of one in a row.</param>
internal sealed class UndoOrders(Func<string, string> resolve)
{
    private readonly Dictionary<string, List<UndoOrder>> _byFile = new(RealPath.Comparer);

    /// <summary>The files, in the order of their first rows.</summary>
    public List<string> Files { get; } = [];

    /// <summary>False for a row that has no repair to take back.</summary>
    public bool Add(Fields row)
    {
        if (UndoOrder.OfRow(row, resolve) is UndoOrder order)
        {
            if (!_byFile.TryGetValue(order.Repaired, out List<UndoOrder>? orders))
            {
                _byFile[order.Repaired] = orders = [];
                Files.Add(order.Repaired);
            }

            orders.Add(order);
            return true;
        }

        if (UndoOrder.Settles(row)
            && row.Verbatim(nameof(RepairResult.Destination)) is { Length: > 0 } output
            && _byFile.TryGetValue(resolve(output), out List<UndoOrder>? earlier))
        {
            _byFile[resolve(output)] = [.. earlier.Select(repair => repair with { IsSettled = true })];
        }

        return false;
    }

    /// <summary>The repair that the file holds now, or else its latest.</summary>
    public UndoOrder For(string file)
    {
        List<UndoOrder> orders = _byFile[file];
        string? present = orders.Count > 1 && File.Exists(file) ? Checksum.OfFile(file) : null;
        int index = orders.FindLastIndex(order => present is not null && order.Checksum == present);
        UndoOrder chosen = orders[index < 0 ? orders.Count - 1 : index];

        // A repair of a repair keeps no backup of its own, and the first one's takes back both.
        foreach (UndoOrder earlier in Enumerable.Reverse(orders))
        {
            if (!chosen.HasOriginal && earlier.Checksum is not null && earlier.Checksum == chosen.OriginalChecksum)
            {
                chosen = earlier with { Checksum = chosen.Checksum };
            }
        }

        return chosen;
    }
}
