namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Bits as strings of 0 and 1, so that specimens are coded without the codecs' own bit writer.</summary>
internal static class BitText
{
    public static string Of(long value, int count) => Convert.ToString(value, 2).PadLeft(64, '0')[(64 - count)..];

    public static byte[] ToBytes(IEnumerable<string> parts, char padding) =>
        [.. string.Concat(parts).Chunk(8).Select(bits => Convert.ToByte(new string(bits).PadRight(8, padding), 2))];
}
