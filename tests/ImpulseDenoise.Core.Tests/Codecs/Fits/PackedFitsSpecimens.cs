using System.IO.Compression;
using ImpulseDenoise.Codecs;
using static ImpulseDenoise.Tests.Codecs.FitsSpecimens;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>FITS files packed with gzip or in tiles, without the codec. Each holds the numbers of <see cref="Ramp"/>.</summary>
internal static class PackedFitsSpecimens
{
    public const int Width = 40;
    public const int Height = 4;

    private static readonly string[] ScaleColumns = ["TTYPE2='ZSCALE'", "TFORM2='1D'", "TTYPE3='ZZERO'", "TFORM3='1D'"];

    public static Dictionary<string, byte[]> Files => new()
    {
        ["fits gz"] = Gzip(Primary(16, [Width, Height], Ramp(Width * Height))),
        ["fits fz rice bytes"] = Tiled(8, "RICE_1", numbers => Rice(numbers, 1), Width, RiceCards(1)),
        ["fits fz rice squares"] = Tiled(16, "RICE_1", numbers => Rice(numbers, 2), 3, [.. RiceCards(2), "ZDATASUM=''"]),
        ["fits fz rice widened"] = Tiled(16, "RICE_1", numbers => Rice(numbers, 4), Width),
        ["fits fz gzip"] = Tiled(32, "GZIP_1", numbers => Gzip([.. numbers.SelectMany(number => Number(32, number))]), Width),
        ["fits fz gzip shuffled"] = Tiled(-64, "GZIP_2", numbers => Gzip(Shuffled(numbers, -64)), Width, "ZQUANTIZ='NONE'"),
        ["fits fz rice dithered"] = Quantized("ZQUANTIZ='SUBTRACTIVE_DITHER_1'", "ZDITHER0=9999", "ZBLANK=7"),
    };

    public static byte[] Gzip(byte[] data)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(data);
        }

        return packed.ToArray();
    }

    public static byte[] Gunzip(byte[] packed)
    {
        using var data = new MemoryStream();
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        gzip.CopyTo(data);
        return data.ToArray();
    }

    /// <summary>Floats in steps of 0.5 from 10.</summary>
    public static byte[] Quantized(params string[] cards) =>
        Tiled(-32, "RICE_1", numbers => Rice(numbers, 4), Width, [.. ScaleColumns, .. RiceCards(4), .. cards]);

    /// <summary>Tiles are whole rows, or else squares.</summary>
    public static byte[] Tiled(int bitpix, string coding, Func<double[], byte[]> encode, int tileWidth, params string[] cards)
    {
        int tileHeight = tileWidth == Width ? 1 : tileWidth;
        byte[][] tiles = [.. Ramp(Width * Height).Index()
            .GroupBy(sample => (sample.Index / Width / tileHeight, sample.Index % Width / tileWidth), sample => sample.Item)
            .Select(tile => encode([.. tile]))];
        byte[] scale = cards.Contains(ScaleColumns[0]) ? [.. Number(-64, 0.5), .. Number(-64, 10)] : [];
        byte[] rows = [.. tiles.SelectMany((tile, index) =>
            Bytes.Big(tile.Length, 4).Concat(Bytes.Big(tiles.Take(index).Sum(earlier => earlier.Length), 4)).Concat(scale))];
        string[] all =
        [
            $"PCOUNT={tiles.Sum(tile => tile.Length)}", "GCOUNT=1", $"TFIELDS={1 + (scale.Length / 8)}", "TTYPE1='COMPRESSED_DATA'",
            $"TFORM1='1PB({tiles.Max(tile => tile.Length)})'", "ZIMAGE=T", $"ZTILE1={tileWidth}", $"ZTILE2={tileHeight}",
            $"ZCMPTYPE='{coding}'", $"ZBITPIX={bitpix}", "ZNAXIS=2", $"ZNAXIS1={Width}", $"ZNAXIS2={Height}", .. cards,
        ];
        double[] data = [.. rows.Concat(tiles.SelectMany(tile => tile)).Select(value => (double)value)];
        return [.. Primary(8, [], [], "EXTEND=T"), .. Unit("XTENSION='BINTABLE'", 8, [8 + scale.Length, tiles.Length], data, all)];
    }

    private static string[] RiceCards(int size) => ["ZNAME1='BLOCKSIZE'", "ZVAL1=32", "ZNAME2='BYTEPIX'", $"ZVAL2={size}"];

    private static byte[] Shuffled(double[] numbers, int bitpix) =>
        [.. Enumerable.Range(0, Math.Abs(bitpix) / 8).SelectMany(place => numbers.Select(number => Number(bitpix, number)[place]))];

    /// <summary>Every block writes out the two low bits of each difference.</summary>
    private static byte[] Rice(double[] numbers, int size)
    {
        IEnumerable<int> folded = numbers.Zip(numbers.Prepend(numbers[0]), (number, before) => (int)(number - before))
            .Select(difference => difference < 0 ? (-2 * difference) - 1 : 2 * difference);
        IEnumerable<string> blocks = folded.Chunk(32).Select(block => BitText.Of(3, size == 4 ? 5 : size + 2)
            + string.Concat(block.Select(value => new string('0', value / 4) + "1" + BitText.Of(value, 2))));
        return BitText.ToBytes(blocks.Prepend(BitText.Of((long)numbers[0], 8 * size)), '0');
    }
}
