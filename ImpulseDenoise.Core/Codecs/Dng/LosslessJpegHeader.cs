using ImpulseDenoise.Codecs.Jpeg;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>The segments of a lossless JPEG, up to the data of its one scan.</summary>
internal sealed class LosslessJpegHeader
{
    public const byte MarkerStart = 0xFF;

    private const byte FirstFrameMarker = 0xC0;
    private const byte LosslessFrame = 0xC3;
    private const byte HuffmanTables = 0xC4;
    private const byte LastFrameMarker = 0xCF;
    private const byte StartOfImage = 0xD8;
    private const byte StartOfScan = 0xDA;
    private const byte RestartInterval = 0xDD;

    /// <summary>A component's sampling factors when it has a sample for every pixel.</summary>
    private const byte NotSubsampled = 0x11;

    private const string Invalid = "its lossless JPEG data has an invalid header";

    private readonly List<byte> otherSegments = [MarkerStart, StartOfImage];
    private readonly Dictionary<int, HuffmanTable> tables = [];
    private byte[] scanSegment = [];
    private int restartPixels;

    public LosslessJpegHeader(byte[] data)
    {
        Faults.Require(data.Has([MarkerStart, StartOfImage]), Invalid);
        using var stream = new MemoryStream(data) { Position = 2 };
        while (scanSegment.Length == 0)
        {
            Faults.Require(stream.NextByte() == MarkerStart, Invalid);
            byte marker = MarkerStart;
            while (marker == MarkerStart)
            {
                marker = stream.NextByte();
            }

            Take(marker, stream.Next(stream.Next(2).U16(0, bigEndian: true) - 2));
        }

        Length = (int)stream.Position;
    }

    /// <summary>Where the scan's data begins.</summary>
    public int Length { get; }

    /// <summary>Bits per sample.</summary>
    public int Precision { get; private set; }

    public int Rows { get; private set; }

    public int Components { get; private set; }

    /// <summary>The samples in a row, of all components.</summary>
    public int RowLength { get; private set; }

    /// <summary>Which of the standard's seven ways predicts a sample from its neighbours.</summary>
    public int Predictor { get; private set; }

    /// <summary>After so many rows, the coding starts afresh.</summary>
    public int RowsPerInterval { get; private set; }

    /// <summary>The number of each component's Huffman table.</summary>
    public IReadOnlyList<int> TableNumbers { get; private set; } = [];

    public HuffmanTable TableOf(int component) => tables[TableNumbers[component]];

    /// <summary>The same header with other Huffman tables.</summary>
    public byte[] With(IReadOnlyDictionary<int, HuffmanTable> newTables) =>
    [
        .. otherSegments,
        .. newTables.SelectMany(table => Segment(HuffmanTables, [(byte)table.Key, .. table.Value.Definition])),
        .. scanSegment,
    ];

    private static byte[] Segment(byte marker, byte[] body) => [MarkerStart, marker, .. Bytes.Big(body.Length + 2, 2), .. body];

    private void Take(byte marker, byte[] body)
    {
        switch (marker)
        {
            case HuffmanTables:
                TakeTables(body);
                return;
            case StartOfScan:
                TakeScan(body);
                return;
            case LosslessFrame:
                TakeFrame(body);
                break;
            case RestartInterval:
                restartPixels = body.U16(0, bigEndian: true);
                break;
            case >= FirstFrameMarker and <= LastFrameMarker:
                throw DngSupport.Unsupported("A lossy or arithmetic-coded DNG");
        }

        otherSegments.AddRange(Segment(marker, body));
    }

    private void TakeTables(byte[] body)
    {
        for (int at = 0; at < body.Length;)
        {
            int length = HuffmanTable.LongestCode + body.Skip(at + 1).Take(HuffmanTable.LongestCode).Sum(count => count);
            tables[body[at]] = new(body.Part(at + 1, length));
            at += 1 + length;
        }
    }

    private void TakeFrame(byte[] body)
    {
        (Precision, Rows, Components) = (body[0], body.U16(1, bigEndian: true), body[5]);
        RowLength = body.U16(3, bigEndian: true) * Components;
        Faults.Require(Precision is >= 8 and <= 16 && Rows > 0 && RowLength > 0 && Components <= 4, Invalid);
        if (Enumerable.Range(0, Components).Any(component => body[7 + (3 * component)] != NotSubsampled))
        {
            throw DngSupport.Unsupported("A DNG with subsampled JPEG data");
        }
    }

    private void TakeScan(byte[] body)
    {
        Faults.Require(Components > 0, Invalid);
        int width = RowLength / Components;
        if (body[0] != Components || body[3 + (2 * Components)] != 0 || restartPixels % width != 0)
        {
            throw DngSupport.Unsupported("A DNG whose JPEG data has several scans, a point transform or restarts within a row");
        }

        TableNumbers = [.. Enumerable.Range(0, Components).Select(component => body[2 + (2 * component)] >> 4)];
        Predictor = body[1 + (2 * Components)];
        RowsPerInterval = restartPixels == 0 ? Rows : restartPixels / width;
        Faults.Require(Predictor is >= 1 and <= 7 && TableNumbers.All(tables.ContainsKey), Invalid);
        scanSegment = Segment(StartOfScan, body);
    }
}
