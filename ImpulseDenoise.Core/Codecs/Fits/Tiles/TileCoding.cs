namespace ImpulseDenoise.Codecs.Fits.Tiles;

/// <summary>Turns a tile's data into big-endian numbers and back, without loss.</summary>
internal abstract class TileCoding
{
    public static TileCoding Uncompressed { get; } = new Plain();

    public static TileCoding Gzipped { get; } = new Gzip(isShuffled: false);

    /// <summary>The coding that a header names.</summary>
    public static TileCoding Of(FitsHeader header) => header.Text("ZCMPTYPE") switch
    {
        "RICE_1" or "RICE_ONE" => new RiceCoding(header),
        "GZIP_1" => Gzipped,
        "GZIP_2" => new Gzip(isShuffled: true),
        "NOCOMPRESS" => Uncompressed,
        string other => throw Unsupported($"the coding '{Faults.Printable(other)}'"),
    };

    public static ImageFileException Unsupported(string feature) =>
        new(ImageFault.UnsupportedImage, $"Tile-compressed FITS with {feature} is not supported. Unpack it with funpack.");

    /// <summary>The size of the numbers follows from the length of the result.</summary>
    public abstract byte[] Decode(byte[] coded, int count);

    public abstract byte[] Encode(byte[] numbers, int count);

    private sealed class Plain : TileCoding
    {
        public override byte[] Decode(byte[] coded, int count) => coded;

        public override byte[] Encode(byte[] numbers, int count) => numbers;
    }

    private sealed class RiceCoding : TileCoding
    {
        private const int DefaultBlockLength = 32;
        private const int DefaultNumberBytes = 4;

        private readonly Rice rice;

        public RiceCoding(FitsHeader header)
        {
            long size = Parameter(header, "BYTEPIX") ?? DefaultNumberBytes, block = Parameter(header, "BLOCKSIZE") ?? DefaultBlockLength;
            Faults.Require(block is > 0 and <= ushort.MaxValue, "its Rice coding has no valid BLOCKSIZE");
            rice = size is 1 or 2 or 4 ? new((int)size, (int)block) : throw Unsupported($"Rice-coded numbers of {size} bytes");
        }

        public override byte[] Decode(byte[] coded, int count) => rice.Decode(coded, count);

        public override byte[] Encode(byte[] numbers, int count) => rice.Encode(numbers);

        private static long? Parameter(FitsHeader header, string name) => Enumerable.Range(1, 9)
            .Where(number => header.Text($"ZNAME{number}") == name).Select(number => header.Whole($"ZVAL{number}")).FirstOrDefault();
    }

    /// <param name="isShuffled">Whether the first bytes of all numbers come first, then all second bytes, and so on.</param>
    private sealed class Gzip(bool isShuffled) : TileCoding
    {
        public override byte[] Decode(byte[] coded, int count)
        {
            // Numbers take 1, 2, 4 or 8 bytes, and only the end of the data tells which.
            using var reader = new GzipReader(coded);
            byte[] numbers = [];
            int length = 0;
            for (int size = 1; size <= sizeof(double) && length == numbers.Length; size *= 2)
            {
                Array.Resize(ref numbers, checked((count * size) + 1));
                length += reader.Read(numbers, length, numbers.Length - length);
            }

            Faults.Require(length == numbers.Length - 1, "a tile has the wrong length");
            Array.Resize(ref numbers, length);
            return isShuffled ? Transpose(numbers, rows: length / count) : numbers;
        }

        public override byte[] Encode(byte[] numbers, int count) => GzipWriter.Pack(isShuffled ? Transpose(numbers, rows: count) : numbers);

        private static byte[] Transpose(byte[] bytes, int rows)
        {
            var result = new byte[bytes.Length];
            for (int row = 0, columns = bytes.Length / rows; row < rows; row++)
            {
                for (int column = 0; column < columns; column++)
                {
                    result[(column * rows) + row] = bytes[(row * columns) + column];
                }
            }

            return result;
        }
    }
}
