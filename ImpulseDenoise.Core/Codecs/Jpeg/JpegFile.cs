namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>How a JPEG's components stand for colour.</summary>
/// <param name="IsLumaChroma">The first three are YCbCr.</param>
/// <param name="InvertsInk">CMYK is stored with 255 for no ink, as Adobe began and all JPEG files follow.</param>
internal readonly record struct JpegColors(bool IsLumaChroma, bool InvertsInk);

/// <summary>One component's sampling factors and quantisation table.</summary>
internal readonly record struct JpegComponent(int Id, int Across, int Down, int Table);

internal sealed record JpegSegment(int Marker, byte[] Data)
{
    public const int App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App11 = 0xEB, App14 = 0xEE, App15 = 0xEF, Comment = 0xFE;
    public const int HeaderLength = 4, LongestData = 65533;

    /// <summary>Where the data lay in its file.</summary>
    public long At { get; init; }

    public byte[] ToBytes() => [0xFF, (byte)Marker, .. Bytes.Big(Data.Length + 2, 2), .. Data];
}

/// <summary>What the markers of a JPEG stream say.</summary>
internal sealed class JpegFile
{
    public const int Baseline = 0xC0, Extended = 0xC1, Progressive = 0xC2, HuffmanTables = 0xC4;
    public const int FirstRestart = 0xD0, EndOfImage = 0xD9, StartOfScan = 0xDA, QuantizationTables = 0xDB, RestartDefinition = 0xDD;

    public const string StrayBytes = "the stray bytes or unknown markers within its JPEG data";

    private const int AcClass = 0x10;

    /// <summary>Each scan is a pass over the whole image, and costs a crafted file only a few bytes.</summary>
    private const int MostScans = 200;

    private readonly Dictionary<int, HuffmanTable> codes = [];

    /// <summary>The layout of a new picture, whose components use table 0 for luma and 1 for chroma.</summary>
    public JpegFile(int width, int height, JpegComponent[] components, int quality, bool progressive)
    {
        float[][] steps = JpegQuality.Tables(quality);
        (Width, Height, Components, IsProgressive) = (width, height, components, progressive);
        Steps = [.. components.Select(component => steps[component.Table])];
    }

    /// <summary>Reads from the stream's position to the end of the image, or only as far as its size.</summary>
    public JpegFile(Stream stream, bool headerOnly)
    {
        Faults.Require(stream.Next(2) is [0xFF, 0xD8], "its JPEG data has no start marker");
        for (int marker = NextMarker(stream, inScan: false); marker != EndOfImage; marker = NextMarker(stream, marker == StartOfScan))
        {
            int length = stream.Next(2).U16(0, true) - 2;
            Read(new(marker, stream.Next(length)) { At = stream.Position - length });
            if (Scans.Count > MostScans || (headerOnly && Components.Length > 0))
            {
                break;
            }
        }

        Faults.Require(headerOnly ? Components.Length > 0 : Scans.Count > 0, "it has no pixel data");
        Length = Scans.Count <= MostScans ? stream.Position : throw Faults.Unsupported($"JPEG with more than {MostScans} scans");
    }

    public int Width { get; private set; }

    public int Height { get; private set; }

    public bool IsProgressive { get; private set; }

    public int RestartInterval { get; set; }

    public JpegComponent[] Components { get; private set; } = [];

    /// <summary>Each component's quantisation steps in row order, as they stood at its first scan.</summary>
    public float[]?[] Steps { get; private set; } = [];

    /// <summary>The quantisation tables by their numbers, as they were last defined.</summary>
    public float[]?[] Tables { get; } = new float[4][];

    public List<JpegScan> Scans { get; } = [];

    /// <summary>The application and comment segments.</summary>
    public List<JpegSegment> Segments { get; } = [];

    /// <summary>Whether there are unknown markers, or bytes between the segments, which decoders skip.</summary>
    public bool HasStrayBytes { get; private set; }

    public long Length { get; }

    public int MostAcross => Components.Max(component => component.Across);

    public int MostDown => Components.Max(component => component.Down);

    /// <summary>The height of one row of coding units.</summary>
    public int BandRows => 8 * MostDown;

    /// <summary>How Adobe's marker says that the colours were transformed, where 0 is not at all. Null if there is no marker.</summary>
    public int? AdobeTransform
    {
        get
        {
            const int TransformAt = 11;
            static bool IsAdobe(JpegSegment segment) =>
                segment is { Marker: JpegSegment.App14, Data.Length: > TransformAt } && segment.Data.Has("Adobe"u8);
            return Segments.Find(IsAdobe)?.Data[TransformAt];
        }
    }

    /// <summary>The colours of a file that stands alone; inside a TIFF, the TIFF's tags decide.</summary>
    public JpegColors Colors
    {
        get
        {
            int? transform = AdobeTransform;
            bool namedRgb = Components is [{ Id: 'R' }, { Id: 'G' }, { Id: 'B' }];
            bool jfif = Segments.Exists(segment => segment.Marker == JpegSegment.App0 && segment.Data.Has("JFIF\0"u8));
            return Components.Length switch
            {
                3 => new(jfif || (transform is null ? !namedRgb : transform != 0), false),
                4 => new(transform > 0, true),
                _ => default,
            };
        }
    }

    public static JpegFile Parse(byte[] data) => new(new MemoryStream(data), headerOnly: false);

    /// <summary>A component's own id, unless several share one: a scan of one component could then not say which it holds.</summary>
    public byte IdToWrite(int component) =>
        (byte)(Components.Select(other => other.Id).Distinct().Count() == Components.Length ? Components[component].Id : component + 1);

    /// <summary>The samples that a component has across and down.</summary>
    public (int Width, int Height) SizeOf(int component) => (
        ((Width * Components[component].Across) + MostAcross - 1) / MostAcross,
        ((Height * Components[component].Down) + MostDown - 1) / MostDown);

    /// <summary>Bytes that say nothing wherever they stand: padding, and restart markers.</summary>
    public static bool IsFiller(byte value) => value is 0 or 0xFF or (>= 0xD0 and <= 0xD7);

    /// <summary>Skips coded data, with its stuffed bytes and restart markers.</summary>
    private int NextMarker(Stream stream, bool inScan)
    {
        for (byte previous = 0, current; ; previous = current)
        {
            current = stream.NextByte();
            if (previous == 0xFF && current is not (0 or 1 or 0xFF or (>= 0xD0 and <= 0xD8)))
            {
                if (inScan)
                {
                    Scans[^1] = Scans[^1] with { End = stream.Position - 2 };
                }

                return current;
            }

            if (!inScan && !IsFiller(current))
            {
                HasStrayBytes = true;
            }
        }
    }

    private void Read(JpegSegment segment)
    {
        byte[] data = segment.Data;
        switch (segment.Marker)
        {
            case >= Baseline and <= Progressive:
                ReadFrameHeader(segment);
                break;
            case 0xC3 or 0xC5 or 0xC6 or 0xC7 or 0xF7:
                throw Faults.Unsupported("Lossless or hierarchical JPEG");
            case >= 0xC9 and <= 0xCF:
                throw Faults.Unsupported("Arithmetic-coded JPEG");
            case QuantizationTables:
                ReadTables(data);
                break;
            case RestartDefinition:
                RestartInterval = data.U16(0, true);
                HasStrayBytes |= !data.IsBlank(2);
                break;
            case StartOfScan:
                ReadScanHeader(data, segment.At + data.Length);
                break;
            case HuffmanTables:
                for (int at = 0, length; at < data.Length; at += 1 + length)
                {
                    length = HuffmanTable.LongestCode + data.Part(at + 1, HuffmanTable.LongestCode).Sum(count => count);
                    codes[data[at]] = new(data.Part(at + 1, length));
                }

                break;
            case (>= JpegSegment.App0 and <= JpegSegment.App15) or JpegSegment.Comment:
                Segments.Add(segment);
                break;
            default:
                HasStrayBytes = true;
                break;
        }
    }

    private void ReadFrameHeader(JpegSegment segment)
    {
        const string Invalid = "its frame header is invalid";
        byte[] data = segment.Data;
        Faults.Require(Components.Length == 0 && data.Length > 6 && data.Length == 6 + (3 * data[5]) && data[0] is 8 or 12, Invalid);
        (Height, Width, IsProgressive) = (data.U16(1, true), data.U16(3, true), segment.Marker == Progressive);
        Components = [.. Enumerable.Range(0, data[5]).Select(i => 6 + (3 * i))
            .Select(at => new JpegComponent(data[at], data[at + 1] >> 4, data[at + 1] & 15, data[at + 2]))];
        Steps = new float[Components.Length][];
        Faults.Require(Width > 0 && Height > 0, "it declares an image with no pixels");
        Faults.Require(Components.All(component => component is { Across: >= 1 and <= 4, Down: >= 1 and <= 4, Table: < 4 }), Invalid);
        if (data[0] != 8)
        {
            throw Faults.Unsupported("12-bit JPEG");
        }

        if (Components.Length > 4)
        {
            throw Faults.Unsupported($"JPEG with {Components.Length} components");
        }

        if (Components.Any(component => MostAcross % component.Across != 0 || MostDown % component.Down != 0))
        {
            throw Faults.Unsupported("JPEG with fractional subsampling");
        }
    }

    private void ReadScanHeader(byte[] data, long end)
    {
        const int HighestBit = 13;
        const string Invalid = "a scan header is invalid";
        int count = data[0];
        Faults.Require(count > 0 && count <= Components.Length && data.Length == 4 + (2 * count), Invalid);

        // Some writers give all components one id, and then their order decides.
        int IndexOf(int slot) => count == Components.Length ? slot : Array.FindIndex(Components, other => other.Id == data[1 + (2 * slot)]);
        int[] indices = [.. Enumerable.Range(0, count).Select(IndexOf)];
        var scan = new JpegScan(indices, 0, 63, RestartInterval)
        {
            Offset = end,
            Tables = [.. Enumerable.Range(1, count).Select(i => (Code(data[2 * i] >> 4), Code(AcClass | (data[2 * i] & 15))))],
        };
        scan = IsProgressive ? scan with { First = data[^3], Last = data[^2], Refines = data[^1] > 15, LowBit = data[^1] & 15 } : scan;
        bool bandIsValid = !IsProgressive || scan.Last == 0 || (scan.First > 0 && count == 1);
        Faults.Require(bandIsValid && scan.First <= scan.Last && scan is { Last: < 64, LowBit: <= HighestBit }, Invalid);
        Faults.Require(!indices.Contains(-1), Invalid);
        bool needsDc = scan.First == 0 && !scan.Refines, needsAc = scan.Last > 0;
        Faults.Require(!scan.Tables.Any(pair => (needsDc && pair.Dc is null) || (needsAc && pair.Ac is null)), "it lacks a Huffman table");
        Array.ForEach(indices, index => Steps[index] ??= Tables[Components[index].Table]);
        Scans.Add(scan);
    }

    /// <summary>Frames of Motion JPEG define no tables, and mean the standard's examples.</summary>
    private HuffmanTable? Code(int id) =>
        codes.TryGetValue(id, out HuffmanTable? table) ? table : ExampleCodes.Of(isAc: id >= AcClass, id % AcClass);

    private void ReadTables(byte[] data)
    {
        for (int at = 0; at < data.Length;)
        {
            int size = (data[at] >> 4) + 1;
            float[] steps = Tables[data[at++] & 15] = new float[64];
            foreach (int position in JpegScan.Zigzag)
            {
                steps[position] = Math.Max(1, data.Number(at, size, true));
                at += size;
            }
        }
    }
}
