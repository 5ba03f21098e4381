using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>Reads one file. The constructor reads the headers and declares every page, so limits apply before any pixels exist.</summary>
internal abstract class ImageReader(Stream stream, ImageLimits limits)
{
    protected const string SurplusRows = "the surplus data after the last row of pixels";

    private const long LongestArray = 0x7FFFFFC7;

    private readonly List<string> losses = [];
    private long pages;

    public long DecodedBytes { get; private set; }

    public IReadOnlyList<string> Losses => losses;

    protected Stream Stream { get; } = stream;

    protected ImageLimits Limits { get; } = limits;

    public abstract IReadOnlyList<Frame> Read(CancellationToken cancel);

    /// <summary>Records something in the file that no output will hold, worded to follow "written without".</summary>
    protected void NoteLoss(string thing)
    {
        if (!losses.Contains(thing))
        {
            losses.Add(thing);
        }
    }

    protected void Declare(long width, long height, int bytesPerPixel, long count = 1)
    {
        Faults.Require(width > 0 && height > 0, "it declares an image with no pixels");
        double pixels = (double)width * height;
        if (pixels > Limits.MaxPixels)
        {
            throw Exceeded($"The image has {width}x{height} pixels, more than the MaxPixels limit of {Limits.MaxPixels}.");
        }

        if (pixels > LongestArray)
        {
            throw Exceeded($"The image has {width}x{height} pixels, and MaxPixels cannot be raised beyond {LongestArray}.");
        }

        pages += count;
        CheckPageCount(pages);
        double bytes = DecodedBytes + (pixels * bytesPerPixel * count);
        if (bytes > Limits.MaxDecodedBytes)
        {
            throw Exceeded(
                $"The image decodes to at least {bytes:F0} bytes, more than the MaxDecodedBytes limit of {Limits.MaxDecodedBytes}.");
        }

        DecodedBytes = (long)bytes;
    }

    protected void CheckPageCount(long count)
    {
        if (count > Limits.MaxFrames)
        {
            throw Exceeded($"The file has more pages or frames than the MaxFrames limit of {Limits.MaxFrames}.");
        }
    }

    private static ImageFileException Exceeded(string cause) => new(ImageFault.LimitExceeded, cause);
}
