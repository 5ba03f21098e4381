using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Png;

/// <summary>The fcTL chunk: where a frame goes, and for how many ticks it shows, at <paramref name="Rate"/> a second.</summary>
internal sealed record PngFrameControl(Area Area, int Ticks, int Rate, Disposal Disposal, bool Blends)
{
    public const int Length = 26, DefaultRate = 100;

    public static PngFrameControl Parse(byte[] data)
    {
        int Number(int at) => (int)data.U32(at, bigEndian: true);
        var area = new Area(Number(12), Number(16), Number(4), Number(8));
        return new(area, data.U16(20, bigEndian: true), data.U16(22, bigEndian: true), (Disposal)data[24], data[25] == 1);
    }

    public byte[] ToBytes(int sequence) =>
    [
        .. new[] { sequence, Area.Width, Area.Height, Area.X, Area.Y }.SelectMany(number => Bytes.Big(number, 4)),
        .. Bytes.Big(Ticks, 2), .. Bytes.Big(Rate, 2), (byte)Disposal, (byte)(Blends ? 1 : 0),
    ];
}
