namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>A camera's own EXIF block. Most count their offsets from the TIFF header, and so are garbled if they move.</summary>
internal static class MakerNote
{
    public const string Moved = "a readable maker note, since its offsets no longer hold";

    /// <summary>How those begin that count their offsets from their own start.</summary>
    private static readonly string[] MovableKinds = ["Nikon\0\u0002", "OLYMPUS\0", "OM SYSTEM\0", "FUJIFILM", "PENTAX \0", "Apple iOS\0"];

    public static TiffEntry? In(TiffDirectory? tags) =>
        tags is not null && (tags.Child(Tag.Exif) ?? tags).Entries.TryGetValue(Tag.MakerNote, out TiffEntry? note) && note.At != 0
            ? note
            : null;

    public static bool IsTiedToItsPlace(TiffDirectory tags) =>
        In(tags) is { } note && !MovableKinds.Any(kind => note.Data.Has(Bytes.Latin1.GetBytes(kind)));

    /// <summary>The note, and whatever no tag points at, since the note may. Empty if there is no note that must stay in place.</summary>
    public static FilePiece[] Anchors(TiffDirectory tags, IEnumerable<FilePiece> leftovers) =>
        IsTiedToItsPlace(tags) && In(tags) is { } note ? [new(note.At, note.Data), .. leftovers.Where(piece => !piece.Data.IsBlank())] : [];
}
