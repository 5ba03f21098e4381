namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>
/// Walks the markers of a JPEG 2000 code stream before the library does, which passes over those that it does not know and leaves
/// missing tiles blank. Only what has been checked against other decoders gets through.
/// </summary>
internal static class Jpeg2000Markers
{
    public const string Invalid = "its JPEG 2000 data is invalid or ends early";

    private const int Size = 0xFF51;
    private const int CodingStyle = 0xFF52;
    private const int ComponentCodingStyle = 0xFF53;
    private const int StartOfTile = 0xFF90;
    private const int StartOfData = 0xFF93;
    private const int EndOfStream = 0xFFD9;

    /// <summary>In the size marker, the flags for the extensions of part 2 and for high-throughput coding.</summary>
    private const int BeyondPart1 = 0xC000;

    /// <summary>In a coding style, the flags for high-throughput blocks.</summary>
    private const int HighThroughputBlocks = 0xC0;

    /// <summary>Tile and packet lengths (three), quantisation (two), a region of interest, a change of order, offsets, a comment.</summary>
    private static readonly int[] OtherKnownMarkers = [0xFF55, 0xFF57, 0xFF58, 0xFF5C, 0xFF5D, 0xFF5E, 0xFF5F, 0xFF63, 0xFF64];

    /// <summary>Takes the place of the stream's start marker. Returns the data, with an end marker if only that was missing.</summary>
    public static byte[] Checked(byte[] data, int start)
    {
        if ((data.U16(start + 6, bigEndian: true) & BeyondPart1) != 0)
        {
            throw Faults.Unsupported("JPEG 2000 with extensions or high-throughput coding");
        }

        HashSet<int> tiles = [];
        int at = PassHeader(data, start + 2, StartOfTile);
        while (data.Has(Bytes.Big(StartOfTile, 2), at))
        {
            tiles.Add(data.U16(at + 4, bigEndian: true));
            long length = data.U32(at + 6, bigEndian: true);
            int header = PassHeader(data, at, StartOfData) - at;

            // A length of 0 means that the part runs to the end marker.
            length = length == 0 ? data.AsSpan(at).LastIndexOf(Bytes.Big(EndOfStream, 2)) : length;
            Faults.Require(length > header && length <= data.Length - at, Invalid);
            at += (int)length;
        }

        long Field(int index) => data.U32(start + 8 + (4 * index), bigEndian: true);
        double TilesAlong(int axis) => Math.Ceiling((double)(Field(axis) - Field(6 + axis)) / Field(4 + axis));
        Faults.Require(tiles.Count == TilesAlong(0) * TilesAlong(1), "its JPEG 2000 data lacks a tile");
        return data.Has(Bytes.Big(EndOfStream, 2), at) ? data : [.. data.Part(0, at), .. Bytes.Big(EndOfStream, 2)];
    }

    /// <summary>Returns the place of the marker that ends the header.</summary>
    private static int PassHeader(byte[] data, int at, int lastMarker)
    {
        while (true)
        {
            Faults.Require(at < data.Length - 1 && data[at] == 0xFF, Invalid);
            int marker = data.U16(at, bigEndian: true);
            if (marker == lastMarker)
            {
                return at;
            }

            bool isKnown = marker switch
            {
                Size or StartOfTile => true,
                CodingStyle => IsKnownStyle(data, at + 9),
                ComponentCodingStyle => IsKnownStyle(data, at + 6),
                _ => OtherKnownMarkers.Contains(marker),
            };
            at += isKnown
                ? 2 + data.U16(at + 2, bigEndian: true)
                : throw Faults.Unsupported($"JPEG 2000 with the options of its marker {marker:X4}");
        }
    }

    /// <summary>The levels and a block's two sizes come first, then the flags for blocks, and then one of the two wavelets.</summary>
    private static bool IsKnownStyle(byte[] data, int at) => (data[at + 3] & HighThroughputBlocks) == 0 && data[at + 4] <= 1;
}
