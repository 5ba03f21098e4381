using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>Reads the active area of the raw image as one grey page of linear values. Nothing else sees the margins.</summary>
internal sealed class DngReader : ImageReader
{
    private const long LongestFile = 2_000_000_000;

    /// <summary>Both the stored code and its value are kept.</summary>
    private const int BytesPerSite = 2 * sizeof(ushort);

    private readonly DngStructure structure;

    public DngReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        structure = new(stream, (width, height) => Declare(width, height, BytesPerSite));
        if (stream.Length > LongestFile)
        {
            throw new ImageFileException(ImageFault.LimitExceeded, "A DNG file of more than 2 GB cannot be read.");
        }
    }

    public override IReadOnlyList<Frame> Read(CancellationToken cancel)
    {
        byte[] file = Stream.ReadAt(0, Stream.Length);
        structure.RequireSeparateParts(file);
        (Plane<ushort> codes, int bits) = new DngChunks(file, structure.Layout).Read(cancel);
        var linearization = new Linearization(structure.Layout.Tags, bits);
        Frame frame = Frames.Of([ValuesIn(structure.Layout.Active, codes, linearization)], linearization.BitDepth) with { IsMosaic = true };
        return [frame.ReadFrom(ImageFormat.Dng, new DngContainer(file, structure, codes, linearization))];
    }

    [MethodImpl(Jit.Hot)]
    private static Plane ValuesIn(Area area, Plane<ushort> codes, Linearization linearization)
    {
        Plane values = SampleRows.Allocate(1, area.Width, area.Height, (1 << linearization.BitDepth) - 1)[0];
        var row = new float[area.Width];
        for (int y = 0; y < area.Height; y++)
        {
            Span<ushort> stored = codes.Row(area.Y + y).Slice(area.X);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = linearization.ValueOf(stored[x]);
            }

            values.WriteRow(0, y, row);
        }

        return values;
    }
}
