using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>Turns frames into pages that a format can hold, and warns of each thing that this costs.</summary>
internal sealed class PageAdapter(WriteJob job)
{
    private const int ProfileSpaceAt = 16;

    private readonly FormatAbilities format = FormatAbilities.Of(job.Format);

    public static IReadOnlyList<Page> Adapt(IReadOnlyList<Frame> frames, WriteJob job)
    {
        var pages = new List<Page>();
        foreach (Frame frame in frames)
        {
            if (frame.Traits is PageTraits traits && traits.Format == job.Format && traits.Describes(frame))
            {
                pages.Add(new(frame, traits.Container, Metadata.None, traits.Palette, traits.Timing));
            }
        }

        return pages.Count == frames.Count ? pages : new PageAdapter(job).Convert(frames);
    }

    private static bool IsBlackAndWhite(Frame frame) => frame is { Model: ColorModel.Gray, Alpha: null }
        && frame.Color[0].All(level => level == frame.Range.Min || level == frame.Range.Max);

    /// <summary>The colour space that a profile must name to describe the page.</summary>
    private static ReadOnlySpan<byte> ProfileSpaceOf(Page page) => page switch
    {
        { Frame.Model: ColorModel.Cmyk } => "CMYK"u8,
        { Frame.Model: ColorModel.Gray, Palette: null } => "GRAY"u8,
        _ => "RGB "u8,
    };

    private ImageFileException CannotHold(string what) => new(ImageFault.UnsupportedImage, $"{job.FormatName} cannot hold {what}.");

    private Page[] Convert(IReadOnlyList<Frame> frames)
    {
        bool oneSize = frames.All(frame => (frame.Width, frame.Height) == (frames[0].Width, frames[0].Height));
        bool animated = oneSize && frames.All(frame => frame.Traits is PageTraits { Timing: not null });
        if (frames.Count > 1 && !format.Has(Holds.Pages) && !(animated && format.Has(Holds.Animation)))
        {
            throw CannotHold($"the image's {frames.Count} pages; TIFF can");
        }

        if (frames.Count > 1 && animated && !format.Has(Holds.Animation))
        {
            job.WarnLeftOut("the animation's timing");
        }

        return [.. frames.Select(frame => Convert(frame, animated && frames.Count > 1))];
    }

    private Page Convert(Frame frame, bool animated)
    {
        job.Cancel.ThrowIfCancellationRequested();
        if (Math.Max(frame.Width, frame.Height) > format.LongestSide)
        {
            throw CannotHold($"{frame.Width}x{frame.Height} pixels; its longest side is {format.LongestSide}");
        }

        var traits = frame.Traits as PageTraits;
        Palette? palette = traits?.Describes(frame) == true ? traits.Palette : null;
        Metadata metadata = traits?.Container.Describe() ?? Metadata.None;
        var page = new Page(PixelConversion.OnNominalRange(frame), null, metadata, palette, animated ? traits?.Timing : null);

        // To turn a mosaic would change its pattern.
        page = format.Has(Holds.Orientation) || frame.IsMosaic ? page : Orientation.Upright(page);
        return FitMetadata(FitDepth(FitPalette(FitAlpha(FitColors(page)))));
    }

    private Page FitColors(Page page)
    {
        (Frame frame, Metadata metadata) = (page.Frame, page.Metadata);
        if (frame.IsPremultiplied && frame.Alpha is not null)
        {
            frame = PixelConversion.Unpremultiply(frame) with { IsPremultiplied = false };
            job.Warn("Colours that were multiplied by alpha were converted to plain colours and alpha.");
        }

        if (frame.Model == ColorModel.Cmyk && !format.Has(Holds.Cmyk))
        {
            var profile = CmykProfile.Parse(metadata.Icc);
            frame = PixelConversion.CmykToRgb(frame, profile);
            metadata = profile is null ? metadata : metadata with { Icc = null };
            string result = profile is null ? "RGB without a profile" : "sRGB through their profile";
            job.Warn($"{job.FormatName} cannot hold CMYK, so the colours were converted to {result}.");
        }

        if (frame.Model == ColorModel.Rgb && !format.Has(Holds.Rgb))
        {
            frame = PixelConversion.ToGray(frame);
            job.Warn($"{job.FormatName} cannot hold colour, so the image was converted to grey.");
        }
        else if (frame.Model == ColorModel.Gray && (!format.Has(Holds.Gray) || (job.Format == ImageFormat.Bmp && frame.Alpha is not null)))
        {
            frame = PixelConversion.ToRgb(frame);
            job.Warn($"{job.FormatName} has no grey form for this image, so it was written as three equal channels.");
        }

        return page with { Frame = frame, Metadata = metadata };
    }

    private Page FitAlpha(Page page)
    {
        if (page.Frame.Alpha is null || format.Has(Holds.Alpha))
        {
            return page;
        }

        job.Warn($"{job.FormatName} cannot hold transparency, so the image was laid over white.");
        return page with { Frame = PixelConversion.OverWhite(page.Frame) };
    }

    private Page FitPalette(Page page)
    {
        if ((page.Palette?.Bits == 1 || job.Format == ImageFormat.Pbm) && format.GrayDepths[0] == 1 && IsBlackAndWhite(page.Frame))
        {
            return page with { Frame = PixelConversion.ToDepth(page.Frame, 1), Palette = null };
        }

        // A grey palette of 8 bits is how some formats spell plain grey.
        if (page.Palette is null || (page.Palette is { Bits: 8, HasAlpha: false } && page.Frame.Model == ColorModel.Gray))
        {
            return page with { Palette = null };
        }

        if (format.Has(page.Palette.HasAlpha ? Holds.PaletteAlpha : Holds.Palette))
        {
            // Every format with a palette has one of 8 bits, and those with bilevel pictures also have 1 and 4.
            int bits = format.GrayDepths[0] > 1 || page.Palette.Bits > 4 ? 8 : page.Palette.Bits > 1 ? 4 : 1;
            return page with { Palette = page.Palette with { Bits = bits } };
        }

        job.WarnLeftOut("the palette");
        return page with { Palette = null };
    }

    private Page FitDepth(Page page)
    {
        Frame frame = page.Frame;
        bool isFloat = frame.Color[0].IsFloat;
        int[] depths = frame is { Model: ColorModel.Gray, Alpha: null } ? format.GrayDepths : format.OtherDepths;
        if (frame is { IsMosaic: true, BitDepth: > 8 and < 16 } && depths.Contains(16))
        {
            // A sensor's counts are measurements, so they get more room and are not scaled.
            return page with { Frame = frame.MapPlanes(plane => plane.WithRange(SampleRange.OfBits(16))) with { BitDepth = 16 } };
        }

        bool isWholeBits = isFloat || frame.Range == SampleRange.OfBits(frame.BitDepth);
        if ((isWholeBits && depths.Contains(frame.BitDepth)) || (!isFloat && format.Has(Holds.AnyMaximum)))
        {
            return page;
        }

        int depth = depths.Where(bits => bits >= frame.BitDepth && bits is 8 or 16).DefaultIfEmpty(depths.Max()).First();
        string samples = (isFloat, isWholeBits) switch
        {
            (true, _) => FormattableString.Invariant($"floating-point samples, so {frame.Range.Min:G6} to {frame.Range.Max:G6} was"),
            (_, true) => $"these {frame.BitDepth}-bit samples, so they were",
            _ => $"samples that run to {frame.Range.Max:F0}, so they were",
        };
        job.Warn($"{job.FormatName} cannot hold {samples} scaled to {depth} {(depth == 1 ? "bit" : "bits")}.");
        return page with { Frame = PixelConversion.ToDepth(frame, depth) };
    }

    private Page FitMetadata(Page page)
    {
        Metadata metadata = page.Metadata;
        bool isGrayBitmap = job.Format == ImageFormat.Bmp && page.Frame.Model == ColorModel.Gray;
        bool profileFits = metadata.Icc?.Has(ProfileSpaceOf(page), ProfileSpaceAt) == true && !isGrayBitmap;
        IReadOnlyList<(string Key, string Value)>? texts = metadata.Texts.Count > 0 ? metadata.Texts : null;
        foreach (string thing in metadata.Untranslatable)
        {
            job.WarnLeftOut(thing);
        }

        return page with
        {
            Metadata = new()
            {
                Resolution = Carry(metadata.Resolution, format.Has(Holds.Resolution), "the resolution (DPI)"),
                Icc = Carry(metadata.Icc, format.Has(Holds.Icc) && profileFits, "the ICC colour profile"),
                Exif = Carry(metadata.Exif, format.Has(Holds.ExifAndXmp), "the EXIF metadata"),
                Xmp = Carry(metadata.Xmp, format.Has(Holds.ExifAndXmp), "the XMP metadata"),
                MosaicPattern = Carry(metadata.MosaicPattern, format.Has(Holds.MosaicPattern), "the mosaic's colour pattern"),
                Texts = Carry(texts, format.Has(Holds.Text), "the description and comments") ?? [],
            },
        };
    }

    private T? Carry<T>(T? value, bool held, string name) where T : class
    {
        if (value is not null && !held)
        {
            job.WarnLeftOut(name);
        }

        return held ? value : null;
    }
}
