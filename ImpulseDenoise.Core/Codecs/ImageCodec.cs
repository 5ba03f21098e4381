using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>Files to images and back. Streams must be seekable, hold the file from position 0, and are left open.</summary>
internal static class ImageCodec
{
    /// <summary>The format by content, or null for anything that is no image.</summary>
    public static ImageFormat? Sniff(Stream stream) => FormatSniffer.Sniff(stream);

    /// <summary>Reads the headers alone, and applies the limits.</summary>
    public static ImageHeader Identify(Stream stream, ImageLimits limits) =>
        Open(stream, limits, (format, reader) => new ImageHeader(format, reader.DecodedBytes));

    /// <summary>Throws only <see cref="ImageFileException"/>, the stream's own errors, or cancellation.</summary>
    public static RasterImage Decode(Stream stream, ImageLimits limits, string? path, CancellationToken cancel) =>
        Open(stream, limits, (format, reader) =>
        {
            IReadOnlyList<Frame> frames = reader.Read(cancel);
            if (frames[0].Traits is PageTraits first)
            {
                first.Losses = reader.Losses;
            }

            return new RasterImage(frames) { Name = Path.GetFileName(path) ?? "image", Path = path, Traits = format };
        });

    /// <summary>Returns a sentence for each thing that was lost. Only JPEG and WebP use the quality, 1 to 100.</summary>
    public static IReadOnlyList<string> Encode(
        RasterImage image, Stream stream, ImageFormat format, int? quality, CancellationToken cancel, bool? gzip = null)
    {
        var job = new WriteJob(new BufferedStream(stream, 1 << 16), format, quality, cancel) { Gzip = gzip };
        FormatTable.WriterOf(format)(PageAdapter.Adapt(image.Frames, job), job);
        job.Stream.Flush();
        foreach (PageTraits traits in image.Frames.Select(frame => frame.Traits).OfType<PageTraits>())
        {
            foreach (string thing in traits.Losses)
            {
                job.WarnLeftOut(thing);
            }

            if (traits.Container.IsSigned)
            {
                job.Warn(Signatures.Warning);
            }
        }

        return job.Warnings;
    }

    /// <summary>Reads back a file that was encoded from <paramref name="expected"/>, a repair of <paramref name="original"/>.</summary>
    /// <exception cref="ImageFileException">It does not decode, or not to as many pages, or not to that picture.</exception>
    public static void Verify(Stream written, RasterImage expected, RasterImage original, int? quality, CancellationToken cancel)
    {
        static ImageFileException Failed(string cause, Exception? inner = null) =>
            new(ImageFault.CorruptImage, $"The new file failed its check when it was read back: {cause}", inner);

        RasterImage back;
        try
        {
            var unlimited = new ImageLimits
            {
                MaxPixels = long.MaxValue,
                MaxFrames = int.MaxValue,
                MaxDecodedBytes = long.MaxValue,
                FitsExtensions = original.Frames[0].Traits is PageTraits { Container: Fits.FitsContainer fits } ? fits.File.AskedFor : [],
            };
            back = Decode(written, unlimited, null, cancel);
        }
        catch (ImageFileException error) when (error.Fault != ImageFault.LimitExceeded)
        {
            throw Failed(error.Message, error);
        }

        if (back.FrameCount != expected.FrameCount)
        {
            throw Failed($"it has {back.FrameCount} of {expected.FrameCount} pages.");
        }

        for (int page = 0; page < back.FrameCount; page++)
        {
            cancel.ThrowIfCancellationRequested();
            if (!new ReadBack(back.Frames[page], expected.Frames[page], original.Frames[page]).Matches(quality))
            {
                throw Failed($"page {page + 1} is not the repaired picture.");
            }
        }
    }

    public static ImageFormat? SourceFormat(RasterImage image) => image.Traits as ImageFormat?;

    /// <summary>Whether the compression itself would alter samples.</summary>
    public static bool IsLossy(RasterImage image, ImageFormat format, int? quality) => format switch
    {
        ImageFormat.Jpeg => true,
        ImageFormat.WebP when quality is not null => true,
        ImageFormat.Gif => image.Frames.Any(frame => frame.BitDepth > 8 || frame.Model == ColorModel.Cmyk
            || (frame.BitDepth == 8 && PaletteFitter.Exact(frame, null) is null)),
        _ => image.Frames.Any(frame => frame.Traits is PageTraits { Container.IsLossy: true } traits && traits.Format == format),
    };

    private static T Open<T>(Stream source, ImageLimits limits, Func<ImageFormat, ImageReader, T> use)
    {
        ImageFormat format = Sniff(source) ?? throw FormatSniffer.Refusal(source);
        var stream = new BufferedStream(source, 1 << 14);
        try
        {
            ImageReader reader = FormatTable.OpenReader(format, stream, limits);
            using (reader as IDisposable)
            {
                return use(format, reader);
            }
        }
        catch (OutOfMemoryException error)
        {
            throw new ImageFileException(ImageFault.LimitExceeded, "There is not enough memory to decode the image.", error);
        }
        catch (Exception error) when (error is not (IOException or OperationCanceledException or UnauthorizedAccessException))
        {
            // Libraries, bounds checks and checked arithmetic each have their own way of objecting to bad data.
            throw Faults.Damaged("its contents cannot be decoded", error);
        }
    }
}
