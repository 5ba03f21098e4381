using System.Buffers.Binary;
using System.Globalization;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>The DATASUM and CHECKSUM cards: ones' complement sums of 32-bit words.</summary>
internal static class FitsChecksum
{
    /// <summary>Whether the cards that a unit has agree with its bytes.</summary>
    public static bool Holds(byte[] file, FitsUnit unit)
    {
        uint data = Sum(file.AsSpan((int)unit.DataStart, (int)(Math.Min(unit.End, file.Length) - unit.DataStart)));
        uint whole = Sum(file.AsSpan((int)unit.Start, (int)(unit.DataStart - unit.Start)), data);
        return (unit.Header.Whole("DATASUM") ?? data) == data && (unit.Header.Text("CHECKSUM").Length == 0 || whole == uint.MaxValue);
    }

    /// <summary>Renews whichever of the two cards a header has.</summary>
    public static FitsHeader Renew(FitsHeader header, byte[] data)
    {
        uint sum = Sum(data);
        header = header.WithText("DATASUM", sum.ToString(CultureInfo.InvariantCulture)).WithText("CHECKSUM", Spell(0));
        return header.WithText("CHECKSUM", Spell(~Sum(header.ToBytes(), sum)));
    }

    private static uint Sum(ReadOnlySpan<byte> bytes, ulong sum = 0)
    {
        int whole = bytes.Length & ~3;
        for (int at = 0; at < whole; at += 4)
        {
            sum += BinaryPrimitives.ReadUInt32BigEndian(bytes.Slice(at));
        }

        for (int at = whole; at < bytes.Length; at++)
        {
            sum += (ulong)bytes[at] << (8 * (3 - (at - whole)));
        }

        while (sum > uint.MaxValue)
        {
            sum = (sum & uint.MaxValue) + (sum >> 32);
        }

        return (uint)sum;
    }

    /// <summary>Sixteen letters and digits that add <paramref name="value"/> to a header's sum, over what sixteen zeros add.</summary>
    private static string Spell(uint value)
    {
        var text = new char[16];
        byte[] octets = Bytes.Big(value, 4);
        for (int place = 0; place < 4; place++)
        {
            for (int word = 0; word < 4; word += 2)
            {
                char low = (char)('0' + (octets[place] / 4)), high = (char)(low + (word == 0 ? octets[place] % 4 : 0));
                while (!char.IsLetterOrDigit(high) || !char.IsLetterOrDigit(low))
                {
                    (high, low) = ((char)(high + 1), (char)(low - 1));
                }

                // The string starts one byte before a word does.
                text[((4 * word) + place + 1) % 16] = high;
                text[((4 * word) + place + 5) % 16] = low;
            }
        }

        return new(text);
    }
}
