using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Reads each plane of each image as a page, with its rows in the file's order.</summary>
internal sealed class FitsReader : ImageReader
{
    private const long LongestFile = 2_000_000_000;

    private readonly List<FitsUnit> images;
    private readonly FitsHeader primary;

    public FitsReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        stream.Position = 0;
        List<FitsUnit> units = [new(stream)];
        while (IsAtExtension(stream))
        {
            units.Add(new(stream));
        }

        primary = units[0].Header;
        images = ImagesOf(units);
        foreach (FitsUnit unit in images)
        {
            // Whether integers fit their own size, once BZERO is added, is known only from the samples.
            int channels = unit.IsRgb ? 3 : 1;
            Declare(unit.Width, unit.Height, channels * sizeof(float), unit.Planes / channels);
        }

        if (units.Any(unit => unit.DataLength > 0 && unit.DataStart + unit.DataLength > stream.Length))
        {
            throw Faults.CutShort();
        }

        if (stream.Length > LongestFile)
        {
            throw new ImageFileException(ImageFault.LimitExceeded, "A FITS file of more than 2 GB cannot be read.");
        }
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        byte[] file = Stream.ReadAt(0, Stream.Length);
        var frames = new List<Frame>();
        foreach (FitsUnit unit in images)
        {
            var samples = new FitsSamples(file, unit);
            for (int plane = 0; plane < unit.Planes; plane += unit.IsRgb ? 3 : 1)
            {
                cancel.ThrowIfCancellationRequested();
                Frame frame = ReadPage(unit, samples, plane);
                frames.Add(frame.ReadFrom(ImageFormat.Fits, new FitsContainer(file, unit, samples, plane, frame)));
            }
        }

        return frames;
    }

    private static bool IsAtExtension(Stream stream)
    {
        long start = stream.Position;
        byte[] word = stream.Next(Math.Min(stream.Length - start, 8));
        stream.Position = start;
        return word.Has("XTENSION"u8);
    }

    /// <summary>Quality and uncertainty planes are pages only in a file that has nothing else, so that it can serve as a mask.</summary>
    private static List<FitsUnit> ImagesOf(List<FitsUnit> units)
    {
        List<FitsUnit> images = units.FindAll(unit => unit.IsImage && !unit.IsAuxiliary);
        if (units.Any(unit => unit.IsTileCompressed && (images.Count == 0 || !unit.IsAuxiliary)))
        {
            throw new ImageFileException(ImageFault.UnsupportedImage, "Tile-compressed FITS is not supported. Unpack it with funpack.");
        }

        images = images.Count > 0 ? images : units.FindAll(unit => unit.IsImage);
        return images.Count > 0
            ? images
            : throw new ImageFileException(ImageFault.UnsupportedImage, "The FITS file holds no image, only headers, tables or spectra.");
    }

    private Frame ReadPage(FitsUnit unit, FitsSamples samples, int firstPlane)
    {
        Mask? undefined = null;
        Plane[] planes = [.. Enumerable.Range(firstPlane, unit.IsRgb ? 3 : 1).Select(plane => samples.Read(plane, ref undefined))];
        Frame frame = Frames.Of(planes, samples.BitDepth);
        if (samples.BitDepth == 32)
        {
            var range = SampleRange.Covering(planes.Select(plane => ((Plane<float>)plane).Samples));
            frame = frame.MapPlanes(plane => plane.WithRange(range));
        }

        // Programs leave the card in after they have made three colour planes of the mosaic.
        string pattern = (unit.Header.Has("BAYERPAT") ? unit.Header : primary).Text("BAYERPAT");
        bool isMosaic = pattern is not ("" or "NONE" or "INVALID" or "MONO") && unit.Planes != 3;
        return frame with { NoData = undefined, IsMosaic = isMosaic, IsAuxiliary = unit.IsAuxiliary };
    }
}
