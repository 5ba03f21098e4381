using System.Text;

namespace ImpulseDenoise.Codecs;

/// <summary>Numbers and text in byte arrays, and reads that fail when a file ends early. Little-endian unless told.</summary>
internal static class Bytes
{
    public static Encoding Latin1 => Encoding.GetEncoding(28591);

    public static long Number(this byte[] bytes, int at, int size, bool bigEndian = false)
    {
        long value = 0;
        for (int i = 0; i < size; i++)
        {
            value = (value << 8) | bytes[bigEndian ? at + i : at + size - 1 - i];
        }

        return value;
    }

    public static int U16(this byte[] bytes, int at, bool bigEndian = false) => (int)bytes.Number(at, 2, bigEndian);

    public static long U32(this byte[] bytes, int at, bool bigEndian = false) => bytes.Number(at, 4, bigEndian);

    public static void Put(this byte[] bytes, int at, int size, long value, bool bigEndian = false)
    {
        for (int i = 0; i < size; i++, value >>= 8)
        {
            bytes[bigEndian ? at + size - 1 - i : at + i] = (byte)value;
        }
    }

    public static byte[] Little(long value, int size) => Of(value, size, bigEndian: false);

    public static byte[] Big(long value, int size) => Of(value, size, bigEndian: true);

    public static byte[] Of(long value, int size, bool bigEndian)
    {
        var bytes = new byte[size];
        bytes.Put(0, size, value, bigEndian);
        return bytes;
    }

    /// <summary>Whether these are all zeros, which files pad with.</summary>
    public static bool IsBlank(this byte[] bytes, int start = 0) => start >= bytes.Length || Array.FindIndex(bytes, start, IsSet) < 0;

    /// <summary>The length without any zeros at the end.</summary>
    public static int TrimmedLength(this byte[] bytes) => Array.FindLastIndex(bytes, IsSet) + 1;

    public static bool Includes(this byte[] bytes, ReadOnlySpan<byte> part) => bytes.AsSpan().IndexOf(part) >= 0;

    public static bool Has(this byte[] bytes, ReadOnlySpan<byte> expected, int at = 0) =>
        at <= bytes.Length && bytes.AsSpan(at).StartsWith(expected);

    public static byte[] From(this byte[] bytes, int start) => bytes.AsSpan(start).ToArray();

    public static byte[] Part(this byte[] bytes, int start, int length) => bytes.AsSpan(start, length).ToArray();

    /// <summary>Text of undeclared encoding: UTF-8 where it is valid as such, otherwise Latin-1.</summary>
    public static string Text(this byte[] bytes)
    {
        string text = Encoding.UTF8.GetString(bytes);
        return (text.Contains("\uFFFD") ? Latin1.GetString(bytes) : text).TrimEnd('\0');
    }

    public static void Append(this Stream stream, byte[] bytes) => stream.Write(bytes, 0, bytes.Length);

    /// <summary>Any gap that this leaves after the stream's end reads as zeros.</summary>
    public static void WriteAt(this Stream stream, long offset, byte[] bytes)
    {
        stream.Position = offset;
        stream.Append(bytes);
    }

    public static byte NextByte(this Stream stream) => stream.ReadByte() is >= 0 and int value ? (byte)value : throw Faults.CutShort();

    public static byte[] Next(this Stream stream, long count) => stream.ReadAt(stream.Position, count);

    public static byte[] Rest(this Stream stream) => stream.Next(stream.Length - stream.Position);

    /// <summary>Checks before it allocates, so that a false length costs nothing.</summary>
    public static byte[] ReadAt(this Stream stream, long offset, long count)
    {
        stream.SeekTo(offset, count);
        var bytes = new byte[count];
        stream.Fill(bytes, 0, bytes.Length);
        return bytes;
    }

    /// <summary>Moves to an offset from which at least <paramref name="needed"/> bytes must follow.</summary>
    public static void SeekTo(this Stream stream, long offset, long needed = 0) =>
        stream.Position = offset >= 0 && needed >= 0 && needed <= stream.Length - offset ? offset : throw Faults.CutShort();

    public static void Fill(this Stream stream, byte[] buffer, int offset, int count)
    {
        while (count > 0)
        {
            int read = stream.Read(buffer, offset, count);
            offset += read > 0 ? read : throw Faults.CutShort();
            count -= read;
        }
    }

    private static bool IsSet(byte value) => value != 0;
}
