using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>
/// Little-endian pixels whose channels are picked out by masks, as BMP and TGA store them: red, green, blue, then alpha if any.
/// Narrow channels are stretched to 8 bits and wide ones to 16, which reverses exactly.
/// </summary>
internal sealed class BitFields
{
    private readonly uint[] masks;
    private readonly int[] shifts;
    private readonly uint spareMask;

    /// <summary>The bits outside every mask, kept only if the file sets some.</summary>
    private uint[]? spare;

    public BitFields(int bytesPerPixel, params uint[] masks)
    {
        BytesPerPixel = bytesPerPixel;
        this.masks = masks;
        shifts = [.. masks.Select(mask => Enumerable.Range(0, 32).FirstOrDefault(bit => ((mask >> bit) & 1) != 0))];
        spareMask = uint.MaxValue >> (32 - (8 * bytesPerPixel));
        for (int i = 0; i < masks.Length; i++)
        {
            uint top = masks[i] >> shifts[i];
            bool isOneRunOfBits = top is > 0 and <= ushort.MaxValue && (top & (top + 1)) == 0;
            Faults.Require(isOneRunOfBits && (masks[i] & ~spareMask) == 0, "its channel masks are invalid");
            spareMask &= ~masks[i];
            Depth = top > byte.MaxValue ? 16 : Depth;
        }
    }

    public int BytesPerPixel { get; }

    public int Depth { get; } = 8;

    public int Channels => masks.Length;

    public bool HasSpareBits => spare is not null;

    public bool IsStretched => Enumerable.Range(0, Channels).Any(channel => Scale(channel) != 1);

    private bool IsWholeBytes => spareMask == 0 && masks.Length == BytesPerPixel && masks is [0xFF0000, 0xFF00, 0xFF, ..];

    public static BitFields Bgr(bool alpha) => alpha ? new(4, 0xFF0000, 0xFF00, 0xFF, 0xFF000000) : new(3, 0xFF0000, 0xFF00, 0xFF);

    public void Unpack(byte[] row, IReadOnlyList<Plane> planes, int y)
    {
        if (IsWholeBytes)
        {
            BlueFirst(planes).Unpack(row, y);
            return;
        }

        int width = planes[0].Width;
        var levels = new float[width];
        var pixels = new uint[width];
        for (int x = 0; x < width; x++)
        {
            pixels[x] = (uint)row.Number(x * BytesPerPixel, BytesPerPixel);
            if ((pixels[x] & spareMask) != 0)
            {
                (spare ??= new uint[planes[0].Length])[(y * width) + x] = pixels[x] & spareMask;
            }
        }

        for (int channel = 0; channel < masks.Length; channel++)
        {
            double scale = Scale(channel);
            for (int x = 0; x < width; x++)
            {
                levels[x] = (int)((((pixels[x] & masks[channel]) >> shifts[channel]) * scale) + 0.5);
            }

            planes[channel].WriteRow(0, y, levels);
        }
    }

    public void Pack(byte[] row, IReadOnlyList<Plane> planes, int y)
    {
        if (IsWholeBytes)
        {
            BlueFirst(planes).Pack(row, y);
            return;
        }

        int width = planes[0].Width;
        var levels = new float[width];
        uint[] pixels = spare?.AsSpan(y * width, width).ToArray() ?? new uint[width];
        for (int channel = 0; channel < masks.Length; channel++)
        {
            double scale = 1 / Scale(channel);
            planes[channel].ReadRow(0, y, levels);
            for (int x = 0; x < width; x++)
            {
                pixels[x] |= (uint)((levels[x] * scale) + 0.5) << shifts[channel];
            }
        }

        for (int x = 0; x < width; x++)
        {
            row.Put(x * BytesPerPixel, BytesPerPixel, pixels[x]);
        }
    }

    private static SampleRows BlueFirst(IReadOnlyList<Plane> planes) => new([planes[2], planes[1], planes[0], .. planes.Skip(3)], 8);

    private double Scale(int channel) => (double)((1 << Depth) - 1) / (masks[channel] >> shifts[channel]);
}
