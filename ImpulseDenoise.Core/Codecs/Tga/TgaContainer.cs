namespace ImpulseDenoise.Codecs.Tga;

/// <summary>A TGA's 18-byte header, and what surrounds its pixels.</summary>
internal sealed record TgaContainer(byte[] Header) : Container
{
    public const int HeaderLength = 18, HasMapAt = 1, TypeAt = 2, MapStartAt = 3, MapLengthAt = 5, MapBitsAt = 7;
    public const int WidthAt = 12, HeightAt = 14, BitsAt = 16, FlagsAt = 17;
    public const int Indexed = 1, TrueColor = 2, Gray = 3, RunLength = 8, FromRight = 0x10, FromTop = 0x20, LongestRun = 128;

    private const int FooterLength = 26, ExtensionLength = 495, ExtensionOffsetsAt = 482, AlphaKindAt = 494, Premultiplied = 4;

    public byte[] Identifier { get; init; } = [];

    /// <summary>The colour map as stored, which a picture without indices may also have.</summary>
    public byte[] Map { get; init; } = [];

    public BitFields? Fields { get; init; }

    /// <summary>The areas of TGA 2 that follow the pixels.</summary>
    public byte[] Trailer { get; init; } = [];

    public long TrailerOffset { get; init; }

    public override bool RoundsSamples => Fields?.IsStretched == true;

    public int Kind => Header[TypeAt] & ~RunLength;

    public bool IsRunLength => (Header[TypeAt] & RunLength) != 0;

    public int Width => Header.U16(WidthAt);

    public int Height => Header.U16(HeightAt);

    public int PixelBytes => (Header[BitsAt] + 7) / 8;

    public bool IsPremultiplied => Extension is int at && Trailer[at + AlphaKindAt] == Premultiplied;

    private bool HasFooter => Trailer.Length >= FooterLength && Trailer.Has("TRUEVISION-XFILE"u8, Trailer.Length - 18);

    /// <summary>Where in the trailer the extension area starts, if there is one.</summary>
    private int? Extension => HasFooter ? Locate(Trailer.Length - FooterLength, ExtensionLength) : null;

    /// <summary>The layout of a pixel or map entry of so many bits. The top one of 16 is alpha only if the header says so.</summary>
    public BitFields FieldsOf(int bits) => bits switch
    {
        > 16 => BitFields.Bgr(alpha: bits == 32),
        16 when Kind == TrueColor && (Header[FlagsAt] & 15) == 1 => new(2, 0x7C00, 0x3E0, 0x1F, 0x8000),
        _ => new(2, 0x7C00, 0x3E0, 0x1F),
    };

    public int RowAt(int index) => (Header[FlagsAt] & FromTop) != 0 ? index : Height - 1 - index;

    /// <summary>Reverses a row of a file that runs from right to left.</summary>
    public void Mirror(byte[] row)
    {
        if ((Header[FlagsAt] & FromRight) != 0)
        {
            Array.Reverse(row);
            for (int at = 0; at < row.Length; at += PixelBytes)
            {
                Array.Reverse(row, at, PixelBytes);
            }
        }
    }

    /// <summary>The trailer with its file offsets corrected for a new place.</summary>
    public byte[] TrailerAt(long offset)
    {
        byte[] moved = [.. Trailer];
        List<int> pointers = HasFooter ? [moved.Length - FooterLength, moved.Length - FooterLength + 4] : [];
        if (Extension is int extension)
        {
            // The third offset is of a table of row starts, which no longer holds.
            pointers.AddRange([extension + ExtensionOffsetsAt, extension + ExtensionOffsetsAt + 4]);
            moved.Put(extension + ExtensionOffsetsAt + 8, 4, 0);
        }

        if (HasFooter && Locate(pointers[1], 2) is int fields)
        {
            pointers.AddRange(Enumerable.Range(0, moved.U16(fields)).Select(i => fields + 4 + (10 * i))
                .Where(at => at + 4 <= moved.Length));
        }

        foreach (int at in pointers.Where(at => Trailer.U32(at) != 0))
        {
            moved.Put(at, 4, Trailer.U32(at) + offset - TrailerOffset);
        }

        return moved;
    }

    public override Metadata Describe()
    {
        Metadata metadata = Metadata.None.WithText(Metadata.CommentKey, Identifier.Text());
        if (!HasFooter)
        {
            return metadata.WithTrailer(Trailer);
        }

        return Trailer.Length > FooterLength ? metadata.WithUntranslatable("the TGA extension and developer areas") : metadata;
    }

    private int? Locate(int pointer, int length) =>
        Trailer.U32(pointer) - TrailerOffset is >= 0 and long at && at + length <= Trailer.Length ? (int)at : null;
}
