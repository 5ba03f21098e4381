using System.IO.Hashing;
using System.Text;

namespace ImpulseDenoise.Codecs.Png;

internal sealed record PngChunk(string Type, byte[] Data)
{
    public static byte[] Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    /// <summary>
    /// A capital last letter says that a chunk depends on the pixels. An editor that changes them must drop it, unless it knows
    /// that the chunk still holds, as those do that describe colour, scale and time.
    /// </summary>
    public bool IsUnsafeToCopy => !char.IsLower(Type[3]) && Type is not (
        "IDAT" or "PLTE" or "tRNS" or "cHRM" or "gAMA" or "iCCP" or "sBIT" or "sRGB" or "cICP" or "mDCV" or "cLLI"
        or "bKGD" or "hIST" or "sPLT" or "tIME" or "pCAL" or "sCAL" or "sTER");

    public static (string Type, long Length) ReadHead(Stream stream)
    {
        byte[] head = stream.Next(8);
        return (Encoding.ASCII.GetString(head, 4, 4), head.U32(0, bigEndian: true));
    }

    public static PngChunk Read(Stream stream)
    {
        (string type, long length) = ReadHead(stream);
        var chunk = new PngChunk(type, stream.Next(length));
        return stream.Next(4).U32(0, bigEndian: true) == chunk.Checksum()
            ? chunk
            : throw Faults.Damaged($"its {Faults.Printable(type)} chunk fails its checksum");
    }

    public void Write(Stream stream)
    {
        stream.Append(Bytes.Big(Data.Length, 4));
        stream.Append(Encoding.ASCII.GetBytes(Type));
        stream.Append(Data);
        stream.Append(Bytes.Big(Checksum(), 4));
    }

    private uint Checksum()
    {
        var crc = new Crc32();
        crc.Append(Encoding.ASCII.GetBytes(Type));
        crc.Append(Data);
        return crc.GetCurrentHashAsUInt32();
    }
}
