using System.Globalization;
using System.Text.RegularExpressions;

namespace ImpulseDenoise.Codecs.Fits.Tiles;

/// <summary>A column of a binary table.</summary>
/// <param name="Number">As in its TFORM card.</param>
/// <param name="Name">Its TTYPE.</param>
/// <param name="Offset">Where its cell lies in a row.</param>
/// <param name="Type">The letter for the type of its values.</param>
/// <param name="PointerBytes">If the values lie in the heap, the size of the cell's count and of its offset; otherwise 0.</param>
internal sealed record TableColumn(int Number, string Name, int Offset, char Type, int PointerBytes)
{
    public int ValueBytes => Type switch
    {
        'B' or 'A' or 'L' => 1,
        'I' => 2,
        'J' or 'E' => 4,
        _ => 8,
    };
}

/// <summary>The binary table of a compressed image: a row for each tile, and after the rows a heap with the tiles' data.</summary>
internal sealed class TileTable
{
    private const int MostColumns = 999;

    private readonly byte[] file;
    private readonly FitsUnit unit;
    private readonly List<TableColumn> columns = [];
    private readonly int rowLength, heapOffset;

    public TileTable(byte[] file, FitsUnit unit)
    {
        (this.file, this.unit) = (file, unit);
        FitsHeader header = unit.Header;
        long count = header.Count("TFIELDS"), rows = header.Count("NAXIS2");
        Faults.Require(count is > 0 and <= MostColumns, "a header has no valid TFIELDS card");
        for (int number = 1; number <= count; number++)
        {
            rowLength = checked(rowLength + AddColumn(number, rowLength));
        }

        long rowBytes = checked(rows * rowLength), heap = header.Count("THEAP", rowBytes);
        Faults.Require(
            header.Count("NAXIS1") == rowLength && header.Count("NAXIS") == 2 && header.Count("BITPIX") == 8
            && header.Count("GCOUNT", 1) == 1 && header.Has("PCOUNT") && rowBytes <= heap && heap <= unit.DataLength,
            "its table of tiles does not match its header");
        (Rows, heapOffset) = ((int)rows, (int)heap);

        // Tiles may share their data, but not so that reading it takes far longer than the pixels warrant.
        double total = Enumerable.Range(0, Rows).Sum(row => HeapColumns.Sum(column => (double)PlaceOf(row, column).Length));
        Faults.Require(total <= unit.DataLength + (2 * unit.ArrayLength), "its tiles overlap");
    }

    public int Rows { get; }

    private IEnumerable<TableColumn> HeapColumns => columns.Where(column => column.PointerBytes > 0);

    /// <summary>Null if the table has no such column.</summary>
    public TableColumn? Column(string name) => columns.Find(column => column.Name == name);

    /// <summary>The bytes that a cell has in the heap.</summary>
    public byte[] Array(int row, TableColumn column)
    {
        ByteRange place = PlaceOf(row, column);
        return file.Part((int)(unit.DataStart + heapOffset + place.Start), (int)place.Length);
    }

    /// <summary>A value that either each tile has in a column, or all share in a card of that name. Null if there is neither.</summary>
    public double? Setting(int row, string name)
    {
        if (Column(name) is not { } column)
        {
            return unit.Header.Has(name) ? unit.Header.Real(name, 0) : null;
        }

        Faults.Require(column is { PointerBytes: 0, Type: 'D' or 'E' or 'J' or 'I' }, $"its column {name} holds no numbers");
        int bitpix = 8 * column.ValueBytes * (column.Type is 'D' or 'E' ? -1 : 1);
        return FitsNumbers.Read(file, CellAt(row, column), bitpix);
    }

    /// <summary>Whether the heap or its padding holds anything that no cell points at, which a new heap leaves out.</summary>
    public bool HasStrayBytes()
    {
        long heap = unit.DataStart + heapOffset;
        var used = new ByteLedger(Enumerable.Range(0, Rows).SelectMany(row => HeapColumns.Select(column => PlaceOf(row, column))));
        return used.Unclaimed(Math.Min(unit.End, file.Length) - heap)
            .Any(gap => !file.Part((int)(heap + gap.Start), (int)gap.Length).IsBlank());
    }

    /// <summary>The unit's header and padded data, with other data for some tiles. The heap is laid out anew, without gaps.</summary>
    public (FitsHeader Header, byte[] Data) With(IReadOnlyDictionary<(int Row, TableColumn Column), byte[]> replaced)
    {
        using var data = new MemoryStream();
        data.Write(file, (int)unit.DataStart, heapOffset);
        FitsHeader header = unit.Header;
        foreach (TableColumn column in HeapColumns)
        {
            long longest = 0;
            for (int row = 0; row < Rows; row++)
            {
                byte[] array = replaced.TryGetValue((row, column), out byte[]? coded) ? coded : Array(row, column);
                long count = (array.Length + column.ValueBytes - 1) / column.ValueBytes, start = count == 0 ? 0 : data.Length - heapOffset;
                data.WriteAt(data.Length, array);
                data.Append(new byte[(count * column.ValueBytes) - array.Length]);
                byte[] cell = [.. Bytes.Big(count, column.PointerBytes), .. Bytes.Big(start, column.PointerBytes)];
                data.WriteAt(((long)row * rowLength) + column.Offset, cell);
                longest = Math.Max(longest, count);
            }

            // The form states the longest array, as in 1PB(2048).
            string card = $"TFORM{column.Number}", form = header.Text(card), renewed = Regex.Replace(form, @"\(.*\)", $"({longest})");
            header = renewed == form ? header : header.WithText(card, renewed);
        }

        header = header.WithWhole("PCOUNT", data.Length - ((long)Rows * rowLength));
        data.SetLength(FitsHeader.Padded(data.Length));
        return (header, data.ToArray());
    }

    /// <summary>Returns the length of its cell.</summary>
    private int AddColumn(int number, int offset)
    {
        Match form = Regex.Match(unit.Header.Text($"TFORM{number}"), "^([1-9][0-9]{0,3})?([PQ]?)([BALIJEKD])");
        Faults.Require(form.Success, $"a header has no valid TFORM{number} card");
        int repeat = form.Groups[1].Success ? int.Parse(form.Groups[1].Value, CultureInfo.InvariantCulture) : 1;
        int pointerBytes = form.Groups[2].Value switch { "P" => 4, "Q" => 8, _ => 0 };
        var column = new TableColumn(number, unit.Header.Text($"TTYPE{number}"), offset, form.Groups[3].Value[0], pointerBytes);
        columns.Add(column);
        return pointerBytes > 0 ? 2 * pointerBytes : repeat * column.ValueBytes;
    }

    private int CellAt(int row, TableColumn column) => (int)unit.DataStart + (row * rowLength) + column.Offset;

    private ByteRange PlaceOf(int row, TableColumn column)
    {
        int at = CellAt(row, column), size = column.PointerBytes;
        long count = file.Number(at, size, bigEndian: true), start = count == 0 ? 0 : file.Number(at + size, size, bigEndian: true);
        Faults.Require(
            count >= 0 && start >= 0 && start + ((double)count * column.ValueBytes) <= unit.DataLength - heapOffset,
            "a tile lies outside its table");
        return new(start, count * column.ValueBytes);
    }
}
