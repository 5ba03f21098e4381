using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Fits.Tiles;

/// <summary>Unpacks a tile-compressed image to the array that a plain one would have, and packs again the tiles that changed.</summary>
internal sealed class TiledImage
{
    private readonly FitsUnit unit;
    private readonly TileTable table;
    private readonly TileGrid grid;

    /// <summary>The columns that may hold a tile. Floats that could not be quantised lie in one of the later ones, as they are.</summary>
    private readonly List<(TableColumn Column, TileCoding Coding, bool IsQuantized)> homes = [];

    public TiledImage(byte[] file, FitsUnit unit)
    {
        var coding = TileCoding.Of(unit.Header);
        (this.unit, table, grid) = (unit, new(file, unit), new(unit));
        Faults.Require(table.Rows == grid.Count, "it lacks some tiles, or has too many");
        bool isScaled = table.Column("ZSCALE") is not null || unit.Header.Has("ZSCALE");
        IsQuantized = unit.Bitpix < 0 && isScaled && unit.Header.Text("ZQUANTIZ") != "NONE";
        if ((unit.Bitpix > 0 && (isScaled || table.Column("ZBLANK") is not null)) || table.Column("NULL_PIXEL_MASK") is not null)
        {
            throw TileCoding.Unsupported("integers that are scaled or blanked tile by tile");
        }

        if (unit.Bitpix < 0 && !IsQuantized && unit.Header.Text("ZCMPTYPE").StartsWith("RICE", StringComparison.Ordinal))
        {
            throw TileCoding.Unsupported("Rice-coded floats that have no scale");
        }

        AddHome("COMPRESSED_DATA", coding, IsQuantized);
        AddHome("GZIP_COMPRESSED_DATA", TileCoding.Gzipped, isQuantized: false);
        AddHome("UNCOMPRESSED_DATA", TileCoding.Uncompressed, isQuantized: false);
    }

    /// <summary>Whether floats are stored as whole numbers of steps.</summary>
    public bool IsQuantized { get; }

    /// <inheritdoc cref="TileTable.HasStrayBytes"/>
    public bool HasStrayBytes() => table.HasStrayBytes();

    public byte[] Unpack(CancellationToken cancel)
    {
        var array = new byte[(int)unit.ArrayLength];
        for (int index = 0; index < grid.Count; index++)
        {
            cancel.ThrowIfCancellationRequested();
            Expand(Decode(index), array);
        }

        return array;
    }

    /// <summary>The header and data of the unit, for a repaired array. That is rounded in place to what the tiles now hold.</summary>
    public (FitsHeader Header, byte[] Data) Pack(byte[] original, byte[] repaired, CancellationToken cancel)
    {
        Dictionary<(int, TableColumn), byte[]> replaced = [];
        for (int index = 0, size = unit.SampleBytes; index < grid.Count; index++)
        {
            cancel.ThrowIfCancellationRequested();
            (int[] starts, int width) = grid.RowsOf(index);
            if (starts.Any(start => Differ(original, repaired, start * size, width * size)))
            {
                Tile tile = Decode(index);
                StoreChanges(tile, original, repaired);
                Expand(tile, repaired);
                replaced[(index, tile.Column)] = tile.Coding.Encode(tile.Numbers, tile.Count);
            }
        }

        return table.With(replaced);
    }

    private static bool Differ(byte[] one, byte[] other, int at, int length) =>
        !one.AsSpan(at, length).SequenceEqual(other.AsSpan(at, length));

    private void AddHome(string name, TileCoding coding, bool isQuantized)
    {
        if (table.Column(name) is { PointerBytes: > 0 } column)
        {
            homes.Add((column, coding, isQuantized));
        }
    }

    private Tile Decode(int index)
    {
        (int[] starts, int width) = grid.RowsOf(index);
        int count = starts.Length * width;
        foreach ((TableColumn column, TileCoding coding, bool isQuantized) in homes)
        {
            if (table.Array(index, column) is not { Length: > 0 } coded)
            {
                continue;
            }

            var tile = new Tile(starts, width, column, coding, coding.Decode(coded, count))
            {
                Quantizer = isQuantized ? new(unit.Header, table, index, count) : null,
            };

            // Older programs widen small integers before they compress them.
            bool isWidened = unit.Bitpix > 0 && tile.NumberBytes is 2 or 4 && tile.NumberBytes > unit.SampleBytes;
            bool fits = tile.NumberBytes == (isQuantized ? sizeof(int) : unit.SampleBytes) || isWidened;
            Faults.Require(fits && tile.Numbers.Length % count == 0, "a tile has the wrong length");
            return tile;
        }

        throw Faults.Damaged("a tile has no data");
    }

    [MethodImpl(Jit.Hot)]
    private void Expand(Tile tile, byte[] array)
    {
        (int size, int numberBytes, int index) = (unit.SampleBytes, tile.NumberBytes, 0);
        foreach (int start in tile.Starts)
        {
            for (int x = 0; x < tile.Width; x++, index++)
            {
                long number = FitsNumbers.ReadWhole(tile.Numbers, index * numberBytes, numberBytes);
                long stored = tile.Quantizer is { } steps ? FitsNumbers.FloatBits(steps.ValueOf(number, index), unit.Bitpix) : number;
                array.Put((start + x) * size, size, stored, bigEndian: true);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void StoreChanges(Tile tile, byte[] original, byte[] repaired)
    {
        (int size, int numberBytes, int index) = (unit.SampleBytes, tile.NumberBytes, 0);
        foreach (int start in tile.Starts)
        {
            for (int x = 0, at = start * size; x < tile.Width; x++, index++, at += size)
            {
                long stored = FitsNumbers.ReadWhole(repaired, at, size);
                if (stored != FitsNumbers.ReadWhole(original, at, size))
                {
                    long number = tile.Quantizer?.NumberOf(FitsNumbers.FromBits(stored, unit.Bitpix), index) ?? stored;
                    tile.Numbers.Put(index * numberBytes, numberBytes, number, bigEndian: true);
                }
            }
        }
    }

    /// <summary>A decoded tile: where its rows lie in the array, where and how it was stored, and its numbers.</summary>
    private sealed record Tile(int[] Starts, int Width, TableColumn Column, TileCoding Coding, byte[] Numbers)
    {
        public Quantizer? Quantizer { get; init; }

        public int Count => Starts.Length * Width;

        public int NumberBytes => Numbers.Length / Count;
    }
}
