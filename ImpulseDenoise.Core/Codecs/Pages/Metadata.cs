namespace ImpulseDenoise.Codecs;

/// <summary>Dots per inch; or, when not <paramref name="IsAbsolute"/>, only the ratio of the two.</summary>
internal sealed record Resolution(double X, double Y, bool IsAbsolute)
{
    public const double InchesPerMetre = 1 / 0.0254, InchesPerCentimetre = 1 / 2.54;

    /// <summary>Null where the numbers say nothing. Without a unit, <paramref name="inchesPerUnit"/> is null.</summary>
    public static Resolution? Of(double x, double y, double? inchesPerUnit)
    {
        if (x <= 0 || y <= 0 || (inchesPerUnit is null && x == y))
        {
            return null;
        }

        return inchesPerUnit is double inches ? new(x / inches, y / inches, IsAbsolute: true) : new(x, y, IsAbsolute: false);
    }

    public (long X, long Y) Per(double inches) => IsAbsolute ? (Whole(X * inches), Whole(Y * inches)) : (Whole(X), Whole(Y));

    private static long Whole(double value) => (long)Math.Clamp(Math.Round(value), 1, int.MaxValue);
}

/// <summary>What can travel from one format to another.</summary>
internal sealed record Metadata
{
    public const string CommentKey = "Comment";

    public static Metadata None { get; } = new();

    public Resolution? Resolution { get; init; }

    public byte[]? Icc { get; init; }

    /// <summary>A TIFF header and its directories, as in a JPEG after "Exif". It holds the orientation.</summary>
    public byte[]? Exif { get; init; }

    public byte[]? Xmp { get; init; }

    /// <summary>The filters of a mosaic's first two rows and columns, as in RGGB.</summary>
    public string? MosaicPattern { get; init; }

    public IReadOnlyList<(string Key, string Value)> Texts { get; init; } = [];

    /// <summary>Things that only the source format holds, each worded to follow "written without".</summary>
    public IReadOnlyList<string> Untranslatable { get; init; } = [];

    /// <summary>All texts as one, for formats with a single free comment.</summary>
    public string? Comment => Texts.Count == 0 ? null
        : string.Join("\n", Texts.Select(text => text.Key is CommentKey or "Description" ? text.Value : $"{text.Key}: {text.Value}"));

    public Metadata WithText(string key, string value) => value.Length == 0 ? this : this with { Texts = [.. Texts, (key, value)] };

    /// <summary>Notes the bytes that follow the picture, unless they are padding.</summary>
    public Metadata WithTrailer(byte[] trailer) => trailer.IsBlank() ? this : WithUntranslatable("the data that followed the image");

    public Metadata WithUntranslatable(string thing) =>
        Untranslatable.Contains(thing) ? this : this with { Untranslatable = [.. Untranslatable, thing] };
}
