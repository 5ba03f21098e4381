using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Reads each picture of a PDF as a page.</summary>
internal sealed class PdfReader : ImageReader
{
    public const string NoPictures = "The PDF holds no picture that can be read.";

    private const long LongestFile = 2_000_000_000;

    /// <summary>With <paramref name="oneAtATime"/>, the limit on decoded bytes is for each picture and not for their sum.</summary>
    public PdfReader(Stream stream, ImageLimits limits, bool oneAtATime = false, CancellationToken cancel = default)
        : base(stream, oneAtATime ? WithoutTotal(limits) : limits)
    {
        File = new(stream, cancel);
        Pictures = PdfSurvey.Take(File, Notes);
        foreach (PdfPicture picture in Pictures)
        {
            Declare(picture.Width, picture.Height, picture.BytesPerPixel);
            if (picture.DecodedBytes > limits.MaxDecodedBytes)
            {
                string cause =
                    $"A picture decodes to {picture.DecodedBytes} bytes, more than the MaxDecodedBytes limit of {limits.MaxDecodedBytes}.";
                throw new ImageFileException(ImageFault.LimitExceeded, cause);
            }
        }
    }

    public PdfFile File { get; }

    public PdfNotes Notes { get; } = new();

    public IReadOnlyList<PdfPicture> Pictures { get; }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        if (Stream.Length > LongestFile)
        {
            throw new ImageFileException(ImageFault.LimitExceeded, "A PDF of more than 2 GB can only be repaired from file to file.");
        }

        var source = new PdfSource(Stream.ReadAt(0, Stream.Length), Notes);
        var file = new PdfFile(new MemoryStream(source.File), cancel);
        Frame[] frames = [.. Pictures.Select(picture => PictureDecoder.Read(file, picture, Notes, source)).OfType<Frame>()];
        return frames.Length > 0
            ? frames
            : throw new ImageFileException(ImageFault.UnsupportedImage, string.Join(" ", [NoPictures, .. Notes.Sentences]));
    }

    private static ImageLimits WithoutTotal(ImageLimits limits) =>
        new() { MaxPixels = limits.MaxPixels, MaxFrames = limits.MaxFrames, MaxDecodedBytes = long.MaxValue };
}
