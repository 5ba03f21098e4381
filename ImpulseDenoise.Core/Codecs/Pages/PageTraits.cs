using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>Everything but the samples that a format needs to write a page back as it was.</summary>
internal abstract record Container
{
    /// <summary>Whether writing the page back alters its samples.</summary>
    public virtual bool IsLossy => false;

    /// <summary>Whether the file cannot store every value that the planes can, so that a changed sample may come back rounded.</summary>
    public virtual bool RoundsSamples => false;

    /// <summary>Whether the file has one of the <see cref="Signatures"/>.</summary>
    public virtual bool IsSigned => false;

    /// <summary>What another format could carry of this. Worked out only when one is asked to.</summary>
    public abstract Metadata Describe();
}

/// <summary>How long a frame of an animation shows, and how often the whole plays; 0 plays is for ever.</summary>
internal sealed record Timing(int Ticks, int TicksPerSecond, int Plays)
{
    public long In(int unitsPerSecond) => (((long)Ticks * unitsPerSecond) + (TicksPerSecond / 2)) / TicksPerSecond;
}

/// <summary>What a reader leaves in <see cref="Frame.Traits"/>.</summary>
internal sealed class PageTraits(ImageFormat format, Frame decoded, Container container, Palette? palette, Timing? timing)
{
    private readonly (ColorModel, int, int, int, bool) shape = ShapeOf(decoded);

    public ImageFormat Format { get; } = format;

    public Container Container { get; } = container;

    public Palette? Palette { get; } = palette;

    public Timing? Timing { get; } = timing;

    /// <summary>What the reader could not carry, each worded to follow "written without". The first page has them for the file.</summary>
    public IReadOnlyList<string> Losses { get; set; } = [];

    /// <summary>False once a frame has become something that its file's layout no longer describes.</summary>
    public bool Describes(Frame frame) => shape.Equals(ShapeOf(frame));

    private static (ColorModel, int, int, int, bool) ShapeOf(Frame frame) =>
        (frame.Model, frame.BitDepth, frame.Width, frame.Height, frame.Alpha is null);
}

/// <summary>A page that its format can hold. It has either the container that it came in, or metadata to build a new one from.</summary>
internal sealed record Page(Frame Frame, Container? Container, Metadata Metadata, Palette? Palette, Timing? Timing);
