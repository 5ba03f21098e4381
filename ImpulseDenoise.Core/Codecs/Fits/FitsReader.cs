using ImpulseDenoise.Codecs.Fits.Tiles;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Reads each plane of each picture as a page, with its rows in the file's order.</summary>
internal sealed class FitsReader : ImageReader, IDisposable
{
    private readonly FitsSource source;
    private readonly FitsSelection selection;
    private readonly FitsUnit primary;
    private readonly IReadOnlyList<FitsUnit> images;

    public FitsReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        source = new(stream, limits);
        selection = new(limits.FitsExtensions);
        primary = new(source, 0, 0);
        for (FitsUnit? unit = primary; unit is not null; unit = UnitAfter(unit))
        {
            if (unit.IsImage && selection.Consider(unit, primary))
            {
                DeclarePages(unit);
            }

            if (unit.DataLength > 0 && !source.Reaches(unit.DataStart + unit.DataLength))
            {
                throw Faults.CutShort();
            }
        }

        // What was passed over makes the pages of a file that has nothing else, so that it can be looked at, or serve as a mask.
        images = selection.Pictures.Count > 0 ? selection.Pictures : [.. selection.PassedOver];
        foreach (FitsUnit unit in selection.Pictures.Count > 0 ? [] : images)
        {
            DeclarePages(unit);
        }

        if (images.Count == 0)
        {
            throw new ImageFileException(ImageFault.UnsupportedImage, "The FITS file holds no image, only headers, tables or spectra.");
        }

        source.RequireReadableWhole();
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        FitsFile file = source.ReadWhole(cancel) with { AskedFor = Limits.FitsExtensions, Notes = selection.Notes };
        bool arePictures = selection.Pictures.Count > 0;
        var frames = new List<Frame>();
        foreach (FitsUnit unit in images)
        {
            bool isMosaic = arePictures && FitsMosaic.IsMosaic(unit, primary.Header);
            TiledImage? tiles = unit.IsTiled ? new(file.Content, unit) : null;
            FitsSamples samples = tiles is null ? new(file.Content, (int)unit.DataStart, unit) : new(tiles.Unpack(cancel), 0, unit);
            for (int plane = 0; plane < unit.Planes; plane += unit.IsRgb ? 3 : 1)
            {
                cancel.ThrowIfCancellationRequested();
                Frame frame = ReadPage(unit, samples, plane) with { IsMosaic = isMosaic, IsAuxiliary = !arePictures };
                frames.Add(frame.ReadFrom(ImageFormat.Fits, new FitsContainer(file, unit, samples, plane, frame) { Tiles = tiles }));
            }
        }

        return frames;
    }

    public void Dispose() => source.Dispose();

    private static Frame ReadPage(FitsUnit unit, FitsSamples samples, int firstPlane)
    {
        Mask? undefined = null;
        Plane[] planes = [.. Enumerable.Range(firstPlane, unit.IsRgb ? 3 : 1).Select(plane => samples.Read(plane, ref undefined))];
        Frame frame = Frames.Of(planes, samples.BitDepth);
        if (samples.BitDepth == 32)
        {
            var range = SampleRange.Covering(planes.Select(plane => ((Plane<float>)plane).Samples));
            frame = frame.MapPlanes(plane => plane.WithRange(range));
        }

        return frame with { NoData = undefined };
    }

    private FitsUnit? UnitAfter(FitsUnit unit)
    {
        ReadOnlySpan<byte> word = "XTENSION"u8;
        bool isExtension = source.Reaches(unit.End + word.Length) && source.Read(unit.End, word.Length).Has(word);
        return isExtension ? new(source, unit.End, unit.Number + 1) : null;
    }

    private void DeclarePages(FitsUnit unit)
    {
        // Whether integers fit their own size, once BZERO is added, is known only from the samples.
        int channels = unit.IsRgb ? 3 : 1;
        Declare(unit.Width, unit.Height, channels * sizeof(float), unit.Planes / channels);
        if (unit.IsTiled && unit.ArrayLength > FitsSource.LongestFile)
        {
            throw FitsSource.TooLong();
        }
    }
}
