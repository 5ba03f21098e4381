using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>Reads baseline and progressive JPEG in grey, RGB or CMYK.</summary>
internal sealed class JpegReader : ImageReader
{
    public JpegReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        stream.Position = 0;
        var header = new JpegFile(stream, headerOnly: true);
        if (header.Components.Length == 2)
        {
            throw Faults.Unsupported("JPEG with 2 components");
        }

        Declare(header.Width, header.Height, header.Components.Length);
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        byte[] data = Stream.ReadAt(0, Stream.Length);
        var file = JpegFile.Parse(data);
        (Plane[] planes, List<ScanMark>? marks) = Render(data, file, cancel);

        // The blocks took up to three times the picture's memory.
        Buffers.ReclaimIfHuge(DecodedBytes);
        Frame frame = planes.Length == 4 ? new(ColorModel.Cmyk, planes, 8) : Frames.Of(planes, 8);
        return [frame.ReadFrom(ImageFormat.Jpeg, new JpegContainer(data, file, new(planes, file.BandRows), marks))];
    }

    private (Plane[] Planes, List<ScanMark>? Marks) Render(byte[] data, JpegFile file, CancellationToken cancel)
    {
        var blocks = JpegCoefficients.Read(data, file, cancel);
        if (blocks.HasStrayBytes)
        {
            NoteLoss(JpegFile.StrayBytes);
        }

        var renderer = new JpegRenderer(blocks, file.Colors, cancel);
        Plane[] planes = SampleRows.Allocate(file.Components.Length, file.Width, file.Height, byte.MaxValue);
        renderer.CopyTo(planes, 0, 0, file.Height);
        return (planes, blocks.Marks);
    }
}
