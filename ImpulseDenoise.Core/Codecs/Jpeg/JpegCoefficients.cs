namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>The quantised DCT blocks of a picture, each in row order. A new one is mid-grey.</summary>
internal sealed class JpegCoefficients
{
    private const int MostBlocksInUnit = 10, LastCoarseCoefficient = 5;

    private readonly short[][] components;
    private readonly int unitsAcross;
    private readonly int unitsDown;

    public JpegCoefficients(JpegFile file)
    {
        Faults.Require(file.Steps.All(steps => steps is not null), "a component has no data or no quantisation table");
        (File, HasStrayBytes) = (file, file.HasStrayBytes);
        (unitsAcross, unitsDown) = (((file.Width - 1) / (8 * file.MostAcross)) + 1, ((file.Height - 1) / (8 * file.MostDown)) + 1);
        components = [.. file.Components.Select((component, index) => new short[checked(RowLength(index) * unitsDown * component.Down)])];
    }

    public JpegFile File { get; }

    /// <summary>Whether the source had bytes that belong to no segment and no block.</summary>
    public bool HasStrayBytes { get; private set; }

    /// <summary>For a source with one sequential scan whose rows of units are the picture's bands. Otherwise null.</summary>
    public List<ScanMark>? Marks { get; private init; }

    public static JpegCoefficients Read(byte[] data, JpegFile file, CancellationToken cancel)
    {
        RequireEnoughData(data, file);
        bool isBandwise = file is { IsProgressive: false, Scans: [{ } only] } && only.RestartInterval == file.RestartInterval
            && (file.Components.Length > 1 || file.MostDown == 1);
        var coefficients = new JpegCoefficients(file) { Marks = isBandwise ? [] : null };
        foreach (JpegScan scan in file.Scans)
        {
            int end = new ScanDecoder(data, scan, file.IsProgressive).Decode(coefficients, coefficients.Marks, cancel);
            coefficients.HasStrayBytes |= !data.Part(end, (int)Math.Max(0, scan.End - end)).All(JpegFile.IsFiller);
        }

        return coefficients;
    }

    /// <summary>A block takes at least one bit, so a false size is found before its blocks are allocated.</summary>
    public static void RequireEnoughData(byte[] data, JpegFile file) =>
        Faults.Require((long)file.Width * file.Height / 64 <= 8L * data.Length, "it has too little data for its size");

    /// <summary>The block with its corner at a sample of the component.</summary>
    public Span<short> Block(int component, int left, int top) =>
        components[component].AsSpan((top / 8 * RowLength(component)) + (8 * left), 64);

    /// <summary>How a scan visits the blocks: one by one for a single component, and otherwise some of each in turn.</summary>
    public (int Across, int Down, UnitBlock[] Blocks) Units(JpegScan scan)
    {
        if (scan.Components is [int only])
        {
            (int width, int height) = File.SizeOf(only);
            return ((width + 7) / 8, (height + 7) / 8, [new(0, components[only], 0, 64, RowLength(only))]);
        }

        return (unitsAcross, unitsDown, [.. scan.Components.SelectMany((index, slot) =>
        {
            (int across, int down, int row) = (File.Components[index].Across, File.Components[index].Down, RowLength(index));
            return Enumerable.Range(0, across * down)
                .Select(i => new UnitBlock(slot, components[index], (i / across * row) + (i % across * 64), 64 * across, row * down));
        })]);
    }

    /// <summary>A whole JPEG stream with no application segments.</summary>
    public byte[] Write(CancellationToken cancel)
    {
        using MemoryStream output = Begin();
        int[] all = [.. Enumerable.Range(0, components.Length)];
        int[][] alone = [.. all.Select(index => new[] { index })];
        int[][] groups = File.Components.Sum(component => component.Across * component.Down) <= MostBlocksInUnit ? [all] : alone;
        IEnumerable<JpegScan> Scans(int[][] sets, int first, int last) =>
            sets.Select(set => new JpegScan(set, first, last, File.RestartInterval));
        foreach (JpegScan scan in File.IsProgressive
            ? [.. Scans(groups, 0, 0), .. Scans(alone, 1, LastCoarseCoefficient), .. Scans(alone, LastCoarseCoefficient + 1, 63)]
            : Scans(groups, 0, 63))
        {
            new ScanEncoder(scan, output).Encode(this, cancel);
        }

        return Finish(output);
    }

    /// <summary>The same, but with the bits of its source for the stretches that are not recoded. Null if that cannot be done.</summary>
    public byte[]? TrySplice(byte[] source, IReadOnlyList<Stretch> stretches, CancellationToken cancel)
    {
        using MemoryStream output = Begin();
        output.Capacity += source.Length;
        return new ScanEncoder(File.Scans[0], output).TrySplice(this, source, stretches, cancel) ? Finish(output) : null;
    }

    private static byte[] Finish(MemoryStream output)
    {
        output.Append([0xFF, JpegFile.EndOfImage]);
        return output.ToArray();
    }

    private MemoryStream Begin()
    {
        var output = new MemoryStream();
        output.Append([0xFF, 0xD8, .. Headers().SelectMany(segment => segment.ToBytes())]);
        return output;
    }

    private int RowLength(int component) => 64 * unitsAcross * File.Components[component].Across;

    private IEnumerable<JpegSegment> Headers()
    {
        // A file may redefine a table between scans; then each component needs one of its own.
        bool redefined = File.Steps.Distinct().Count() > File.Components.Select(component => component.Table).Distinct().Count();
        int[] tables = [.. File.Components.Select((component, index) => redefined ? index : component.Table)];
        float[]?[] numbered =
            [.. File.Tables.Select((unused, table) => tables.Contains(table) ? File.Steps[Array.IndexOf(tables, table)] : unused)];
        int size = numbered.Any(steps => steps?.Max() > byte.MaxValue) ? 2 : 1;
        foreach (int table in Enumerable.Range(0, numbered.Length).Where(table => numbered[table] is not null))
        {
            float[] steps = numbered[table]!;
            IEnumerable<byte> inOrder = JpegScan.Zigzag.SelectMany(at => Bytes.Big((int)steps[at], size));
            yield return new(JpegFile.QuantizationTables, [(byte)(((size - 1) << 4) | table), .. inOrder]);
        }

        IEnumerable<byte> layout = File.Components.SelectMany((component, index) =>
            new[] { File.IdToWrite(index), (byte)((component.Across << 4) | component.Down), (byte)tables[index] });
        int sequential = size == 1 ? JpegFile.Baseline : JpegFile.Extended, kind = File.IsProgressive ? JpegFile.Progressive : sequential;
        yield return new(kind, [8, .. Bytes.Big(File.Height, 2), .. Bytes.Big(File.Width, 2), (byte)tables.Length, .. layout]);
        if (File.RestartInterval > 0)
        {
            yield return new(JpegFile.RestartDefinition, Bytes.Big(File.RestartInterval, 2));
        }
    }
}
