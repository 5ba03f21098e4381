namespace ImpulseDenoise.Codecs.Fits;

/// <summary>One header and its data: where they lie in the file, and the shape of the array that they hold.</summary>
internal sealed class FitsUnit
{
    /// <summary>The name that fpack gives to an image which had none.</summary>
    public const string DefaultTiledName = "COMPRESSED_IMAGE";

    private const int MostAxes = 999;

    /// <summary>Reads the header at <paramref name="start"/>.</summary>
    public FitsUnit(FitsSource source, long start, int number)
    {
        (Start, Number) = (start, number);
        Header = FitsHeader.Read(source, start);
        DataStart = start + Header.Length;
        (int bitpix, long[] axes) = ShapeOf(Header, prefix: "");

        // Random groups, a kind of table, are marked by a first axis of no length.
        bool isGroups = start == 0 && axes is [0, ..] && Header.Text("GROUPS") == "T";
        double values = axes.Length == 0 ? 0 : Product(axes.Skip(isGroups ? 1 : 0));
        if (start > 0 || isGroups)
        {
            values = (values + Header.Count("PCOUNT", 0)) * Header.Count("GCOUNT", 1);
        }

        DataLength = (long)Math.Min(values * (Math.Abs(bitpix) / 8), long.MaxValue / 4);
        IsTiled = Header.Text("XTENSION") == "BINTABLE" && Header.Text("ZIMAGE") == "T";
        (Bitpix, Axes) = IsTiled ? ShapeOf(Header, prefix: "Z") : (bitpix, axes);
    }

    public FitsHeader Header { get; }

    /// <summary>Its place in the file, where the primary unit is 0.</summary>
    public int Number { get; }

    public long Start { get; }

    public long DataStart { get; }

    public long DataLength { get; }

    public long End => DataStart + FitsHeader.Padded(DataLength);

    /// <summary>Whether the data is a table of compressed tiles. The shape is then that of the image in them.</summary>
    public bool IsTiled { get; }

    public int Bitpix { get; }

    public IReadOnlyList<long> Axes { get; }

    public int SampleBytes => Math.Abs(Bitpix) / 8;

    public long Width => Axes[0];

    public long Height => Axes[1];

    public long Planes => (long)Math.Min(Product(Axes.Skip(2)), int.MaxValue);

    /// <summary>The bytes that the array takes uncompressed.</summary>
    public double ArrayLength => Product(Axes) * SampleBytes;

    /// <summary>Empty if it has none.</summary>
    public string Name => Header.Text("EXTNAME") is var name && name != DefaultTiledName ? name : "";

    /// <summary>Whether this is the primary array, or was before it was compressed.</summary>
    public bool IsPrimary => Number == 0 || (IsTiled && Header.Has("ZSIMPLE"));

    /// <summary>A single row or column is a spectrum, whose peaks are its content.</summary>
    public bool IsImage => (Number == 0 || IsTiled || Header.Text("XTENSION") is "IMAGE" or "IUEIMAGE")
        && Axes is [> 1, > 1, ..] && ArrayLength > 0 && (IsTiled || DataLength >= Math.Min(ArrayLength, int.MaxValue));

    /// <summary>Three planes are as often three wavelengths or moments, so they are colours only where the header says so.</summary>
    public bool IsRgb => Axes is [_, _, 3]
        && (Header.Text("CTYPE3") == "RGB" || Header.Text("COLORSPC") == "RGB" || Header.Text("CSPACE") == "RGB");

    private static (int Bitpix, long[] Axes) ShapeOf(FitsHeader header, string prefix)
    {
        long? bitpix = header.Whole($"{prefix}BITPIX");
        Faults.Require(bitpix is 8 or 16 or 32 or 64 or -32 or -64, $"a header has no valid {prefix}BITPIX card");
        long count = header.Count($"{prefix}NAXIS");
        Faults.Require(count <= MostAxes, $"a header has no valid {prefix}NAXIS card");
        return ((int)bitpix!.Value, [.. Enumerable.Range(1, (int)count).Select(axis => header.Count($"{prefix}NAXIS{axis}"))]);
    }

    private static double Product(IEnumerable<long> lengths) =>
        lengths.Aggregate(1.0, (product, length) => Math.Min(product * length, long.MaxValue));
}
