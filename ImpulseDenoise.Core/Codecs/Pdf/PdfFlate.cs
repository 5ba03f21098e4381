using System.IO.Compression;
using ImpulseDenoise.Codecs.Png;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>The FlateDecode filter, and the predictors that it shares with LZWDecode.</summary>
internal static class PdfFlate
{
    private const int TiffPredictor = 2, FirstPngPredictor = 10, BestPngPredictor = 15, ZlibHeader = 2;

    /// <summary>Stops after <paramref name="most"/> bytes. Many PDF writers get the checksum wrong, so it is not asked for.</summary>
    public static byte[] Inflate(byte[] data, long most)
    {
        Faults.Require(data.Length >= ZlibHeader, "its compressed data has no valid header");
        using var inflater = new DeflateStream(new MemoryStream(data, ZlibHeader, data.Length - ZlibHeader), CompressionMode.Decompress);
        using var result = new MemoryStream();
        var buffer = new byte[1 << 14];
        for (int read; result.Length < most && (read = inflater.Read(buffer, 0, (int)Math.Min(buffer.Length, most - result.Length))) > 0;)
        {
            result.Write(buffer, 0, read);
        }

        return result.ToArray();
    }

    /// <summary>Prediction pays for tones, but not for palette indices or packed bits.</summary>
    public static CodedPicture Encode(IReadOnlyList<Plane> planes, int bits, bool predict, CancellationToken cancel)
    {
        var rows = new SampleRows(planes, bits);
        int width = planes[0].Width, length = rows.ByteCount(width), typeByte = predict ? 1 : 0;
        var filters = new PngFilters(length, rows.ByteCount(1));
        using var coded = new MemoryStream();
        using (var writer = new ZlibWriter(coded))
        {
            for (int y = 0; y < planes[0].Height; y++, filters.Advance())
            {
                cancel.ThrowIfCancellationRequested();
                rows.Pack(filters.Samples, y);
                writer.Write(predict ? filters.Filter() : filters.Row, PngFilters.Start - typeByte, length + typeByte);
            }
        }

        string parameters =
            $" /DecodeParms << /Predictor {BestPngPredictor} /Colors {planes.Count} /BitsPerComponent {bits} /Columns {width} >>";
        return new("/Filter /FlateDecode" + (predict ? parameters : ""), coded.ToArray());
    }

    /// <summary>May spoil <paramref name="data"/>. A last row that is not whole is dropped.</summary>
    public static byte[] Unpredict(byte[] data, int predictor, int colors, int bits, int columns)
    {
        const int MostColors = 32;
        if (predictor is not (TiffPredictor or >= FirstPngPredictor))
        {
            return data;
        }

        Faults.Require(colors is > 0 and <= MostColors && bits is 1 or 2 or 4 or 8 or 16 && columns > 0, "its predictor is invalid");
        int length = SampleRows.ByteCount(columns, colors * bits);
        Faults.Require(length <= data.Length, "its data ends early");
        return predictor == TiffPredictor
            ? AddUp(data, length, colors, bits, columns)
            : Unfilter(data, length, SampleRows.ByteCount(1, colors * bits));
    }

    private static byte[] Unfilter(byte[] data, int length, int step)
    {
        Faults.Require(step <= PngFilters.Start, "its predictor is invalid");
        var filters = new PngFilters(length, step);
        var raw = new byte[data.Length / (length + 1) * length];
        for (int from = 0, to = 0; to < raw.Length; from += length + 1, to += length, filters.Advance())
        {
            Array.Copy(data, from, filters.Row, PngFilters.Start - 1, length + 1);
            filters.Unfilter();
            filters.Samples.CopyTo(raw.AsSpan(to));
        }

        return raw;
    }

    private static byte[] AddUp(byte[] data, int length, int colors, int bits, int columns)
    {
        int largest = (1 << bits) - 1;
        Plane[] planes = SampleRows.Allocate(colors, columns, 1, largest);
        var rows = new SampleRows(planes, bits);
        for (int start = 0; start <= data.Length - length; start += length)
        {
            rows.Unpack(data.AsSpan(start, length), 0);
            foreach (Plane plane in planes)
            {
                for (int x = 1; x < columns; x++)
                {
                    plane[x, 0] = (int)(plane[x, 0] + plane[x - 1, 0]) & largest;
                }
            }

            rows.Pack(data.AsSpan(start, length), 0);
        }

        return data;
    }
}
