using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Gif;

/// <summary>An extension block, as its label and its pieces of up to 255 bytes.</summary>
internal sealed record GifExtension(byte Label, IReadOnlyList<byte[]> Pieces)
{
    public const byte Introducer = 0x21, Control = 0xF9, Comment = 0xFE, Application = 0xFF;

    public static ReadOnlySpan<byte> Looping => "NETSCAPE2.0"u8;

    /// <summary>How often the animation plays, if this is the block that says so.</summary>
    public int? Plays
    {
        get
        {
            if (Label != Application || Pieces is not [{ } name, [1, _, _] loop, ..] || !name.Has(Looping))
            {
                return null;
            }

            int repeats = loop.U16(1);
            return repeats == 0 ? 0 : repeats + 1;
        }
    }

    public bool IsControl => Label == Control && Pieces is [{ Length: 4 }, ..];

    public bool IsSignature => Label == Application && Pieces is [{ } name, ..] && name.Has("C2PA_GIF"u8);

    public static IEnumerable<byte[]> Split(byte[] data)
    {
        for (int at = 0; at < data.Length; at += byte.MaxValue)
        {
            yield return data.Part(at, Math.Min(byte.MaxValue, data.Length - at));
        }
    }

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

/// <summary>What all frames share: the global colours, the rest of the screen descriptor, and what follows the last frame.</summary>
internal sealed record GifScreen(uint[] Colors, byte Flags, byte Background, byte Aspect)
{
    public List<GifExtension> Closing { get; } = [];

    /// <summary>Whatever follows the terminator.</summary>
    public byte[] Trailer { get; set; } = [];
}

/// <summary>One frame as the file stores it: a patch of the screen, and the blocks that come before it.</summary>
internal sealed record GifContainer(GifScreen Screen, Area Area, IReadOnlyList<GifExtension> Extensions) : Container
{
    public const byte ImageSeparator = 0x2C, Terminator = 0x3B, HasColors = 0x80, Interlaced = 0x40, HasTransparency = 1;

    public const int TicksPerSecond = 100;

    /// <summary>The graphic control block: flags, delay and transparent index.</summary>
    public byte[] Control { get; init; } = new byte[4];

    /// <summary>Whether the file has that block, even if it says nothing.</summary>
    public bool HasControl { get; init; }

    public bool IsInterlaced { get; init; }

    public bool HasLocalColors { get; init; }

    /// <summary>The patch's own pixels, once decoded.</summary>
    public Palette? Patch { get; init; }

    public override bool RoundsSamples => true;

    public override bool IsSigned => Extensions.Concat(Screen.Closing).Any(extension => extension.IsSignature);

    public Disposal Disposal => ((Control[0] >> 2) & 7) switch
    {
        2 => Disposal.Clear,
        3 => Disposal.Restore,
        _ => Disposal.Keep,
    };

    /// <summary>The bits of the smallest colour table with so many entries.</summary>
    public static int BitsFor(int colors) => Enumerable.Range(1, 8).First(bits => 1 << bits >= colors);

    /// <summary>The patch's rows in the order of the file.</summary>
    public IEnumerable<int> Rows() => Enumerable.Range(0, Area.Height).OrderBy(y => IsInterlaced ? PassOf(y) : 0);

    public override Metadata Describe()
    {
        // A pixel's width is (Aspect + 15) / 64 of its height.
        var metadata = new Metadata { Resolution = Screen.Aspect == 0 ? null : Resolution.Of(64, Screen.Aspect + 15, null) };
        foreach (GifExtension extension in Extensions.Concat(Screen.Closing).Where(extension => extension.Plays is null))
        {
            metadata = extension.Label == GifExtension.Comment
                ? metadata.WithText(Metadata.CommentKey, extension.Pieces.SelectMany(piece => piece).ToArray().Text())
                : metadata.WithUntranslatable("the GIF's application blocks, such as XMP or a profile");
        }

        return metadata.WithTrailer(Screen.Trailer);
    }

    private static int PassOf(int row) => (row % 8) switch
    {
        0 => 0,
        4 => 1,
        2 or 6 => 2,
        _ => 3,
    };
}
