using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Gif;

/// <summary>An extension block, as its label and its pieces of up to 255 bytes.</summary>
internal sealed record GifExtension(byte Label, IReadOnlyList<byte[]> Pieces)
{
    public const byte Introducer = 0x21, Control = 0xF9, Comment = 0xFE, Application = 0xFF;

    public static ReadOnlySpan<byte> Looping => "NETSCAPE2.0"u8;

    /// <summary>How often the animation plays, if this is the block that says so.</summary>
    public int? Plays => Label == Application && Pieces is [{ } name, [1, _, _] loop, ..] && name.Has(Looping) ? (loop.U16(1) == 0 ? 0 : loop.U16(1) + 1) : null;

    public static byte[][] Split(byte[] data) => [.. Enumerable.Range(0, (data.Length + 254) / 255).Select(i => data.Part(255 * i, Math.Min(255, data.Length - (255 * i))))];

    public static void WritePieces(Stream stream, IEnumerable<byte[]> pieces)
    {
        foreach (byte[] piece in pieces)
        {
            stream.WriteByte((byte)piece.Length);
            stream.Append(piece);
        }

        stream.WriteByte(0);
    }

    public void Write(Stream stream)
    {
        stream.Append([Introducer, Label]);
        WritePieces(stream, Pieces);
    }
}

/// <summary>What all frames share: the global colours, the last three bytes of the screen descriptor, and the blocks after the last frame.</summary>
internal sealed record GifScreen(uint[] Colors, byte Flags, byte Background, byte Aspect)
{
    public List<GifExtension> Closing { get; } = [];
}

/// <summary>One frame as the file stores it: a patch of the screen, and the blocks that come before it.</summary>
internal sealed record GifContainer(GifScreen Screen, Area Area, IReadOnlyList<GifExtension> Extensions) : Container
{
    public const byte ImageSeparator = 0x2C, Terminator = 0x3B, HasColors = 0x80, Interlaced = 0x40, HasTransparency = 1;

    /// <summary>The graphic control block: flags, delay and transparent index.</summary>
    public byte[] Control { get; init; } = new byte[4];

    /// <summary>Whether the file has that block, even if it says nothing.</summary>
    public bool HasControl { get; init; }

    public bool IsInterlaced { get; init; }

    /// <summary>The patch's own pixels, once decoded.</summary>
    public Palette? Patch { get; init; }

    public override bool RoundsSamples => true;

    public Disposal Disposal => ((Control[0] >> 2) & 7) switch
    {
        2 => Disposal.Clear,
        3 => Disposal.Restore,
        _ => Disposal.Keep,
    };

    /// <summary>The patch's rows in the order of the file.</summary>
    public IEnumerable<int> Rows() => Enumerable.Range(0, Area.Height).OrderBy(y => !IsInterlaced || y % 8 == 0 ? 0 : y % 4 == 0 ? 1 : y % 2 == 0 ? 2 : 3);

    public override Metadata Describe() => Extensions.Concat(Screen.Closing).Where(extension => extension.Plays is null).Aggregate(
        new Metadata { Resolution = Screen.Aspect == 0 ? null : Resolution.Of(64, Screen.Aspect + 15, null) },
        (metadata, extension) => extension.Label == GifExtension.Comment
            ? metadata.WithText(Metadata.CommentKey, extension.Pieces.SelectMany(piece => piece).ToArray().Text())
            : metadata.WithUntranslatable("the GIF's application blocks, such as XMP or a profile"));
}
