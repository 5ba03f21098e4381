namespace ImpulseDenoise.Codecs;

/// <summary>One file being written, and the warnings gathered on the way.</summary>
internal sealed class WriteJob(Stream stream, ImageFormat format, int? quality, CancellationToken cancel)
{
    private readonly List<string> warnings = [];

    public Stream Stream { get; } = stream;

    public ImageFormat Format { get; } = format;

    public int? Quality { get; } = quality;

    public CancellationToken Cancel { get; } = cancel;

    /// <summary>Whether to pack a FITS file with gzip. Null means as its source was.</summary>
    public bool? Gzip { get; init; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The format as people spell it.</summary>
    public string FormatName => Format == ImageFormat.WebP ? "WebP" : Format.ToString().ToUpperInvariant();

    /// <summary>Says a thing once, however many pages it is true of.</summary>
    public void Warn(string sentence)
    {
        if (!warnings.Contains(sentence))
        {
            warnings.Add(sentence);
        }
    }

    public void WarnLeftOut(string thing) => Warn($"The {FormatName} file was written without {thing}.");
}
