using System.Globalization;
using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>FITS files put together card by card, without the codec.</summary>
internal static class FitsSpecimens
{
    public static Dictionary<string, byte[]> Files => new()
    {
        ["fits bytes"] = Primary(8, [4, 3], Ramp(12)),
        ["fits scaled cube"] = Primary(16, [3, 2, 2], Ramp(12), "BSCALE=0.5", "BZERO=-3", "BLANK=4", "DATASUM=''", "CHECKSUM=''"),
        ["fits extensions"] =
            [.. Primary(8, [], []), .. Image(-64, [3, 2], Ramp(6), "EXTNAME='SCI'"), .. Table,
                .. Image(32, [3, 2], Ramp(6), "EXTNAME='DQ'")],
    };

    /// <summary>Its heap is longer than a block, so a reader that overlooks PCOUNT loses its way.</summary>
    public static byte[] Table =>
        Unit("XTENSION='BINTABLE'", 8, [4, 2], Ramp(3008), ["PCOUNT=3000", "GCOUNT=1", "TFIELDS=1", "TFORM1='J'"]);

    public static double[] Ramp(int count) => [.. Enumerable.Range(0, count).Select(i => (double)(i % 100))];

    /// <summary>Cards are given as KEY=value.</summary>
    public static byte[] Primary(int bitpix, int[] axes, double[] stored, params string[] cards) =>
        Unit("SIMPLE=T", bitpix, axes, stored, cards);

    public static byte[] Image(int bitpix, int[] axes, double[] stored, params string[] cards) =>
        Unit("XTENSION='IMAGE'", bitpix, axes, stored, ["PCOUNT=0", "GCOUNT=1", .. cards]);

    public static byte[] Number(int bitpix, double value) => Bytes.Big(
        bitpix switch
        {
            -32 => BitConverter.SingleToInt32Bits((float)value),
            -64 => BitConverter.DoubleToInt64Bits(value),
            _ => (long)value,
        },
        Math.Abs(bitpix) / 8);

    public static byte[] Unit(string first, int bitpix, int[] axes, double[] stored, string[] cards)
    {
        string[] all =
            [first, $"BITPIX={bitpix}", $"NAXIS={axes.Length}", .. axes.Select((length, i) => $"NAXIS{i + 1}={length}"), .. cards];
        string header = string.Concat(all.Select(card => card.Split('=')).Select(card =>
            string.Format(CultureInfo.InvariantCulture, "{0,-8}= {1,20} / a note", card[0], card[1]).PadRight(80))) + "END";
        byte[] data = [.. stored.SelectMany(value => Number(bitpix, value))];
        return [.. Bytes.Latin1.GetBytes(header.PadRight(Padded(header.Length))), .. data, .. new byte[Padded(data.Length) - data.Length]];
    }

    private static int Padded(int length) => (length + 2879) / 2880 * 2880;
}
