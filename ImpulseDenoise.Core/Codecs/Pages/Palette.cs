using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs;

/// <summary>A picture as indices of <paramref name="Bits"/> bits into a table of <see cref="Rgba"/> colours.</summary>
internal sealed record Palette(uint[] Colors, int Bits, Plane<byte> Indices)
{
    public const int MostColors = 256;

    /// <summary>An entry that the file names as its background, so that it stays even if no pixel uses it.</summary>
    public int Background { get; init; } = -1;

    public bool HasAlpha => Colors.Any(color => color < Rgba.Opaque);

    public static Plane<byte> NewIndices(int width, int height) => new(width, height, SampleRange.Byte);

    /// <summary>An even ramp from black to white.</summary>
    public static uint[] Grays(int bits)
    {
        int top = (1 << bits) - 1;
        return [.. Enumerable.Range(0, top + 1).Select(i => Rgba.Opaque | (uint)(i * 255 / top * 0x010101))];
    }

    /// <summary>The samples of a grey frame of up to 8 bits, as indices into a ramp.</summary>
    public static Palette GrayRamp(Frame frame) => new(Grays(frame.BitDepth), frame.BitDepth, (Plane<byte>)frame.Color[0]);

    public uint[] Pixels() => Array.ConvertAll(Indices.Samples, index => Colors[index]);

    /// <summary>An 8-bit frame, grey if every colour in use is.</summary>
    public Frame Expand()
    {
        var used = new bool[MostColors];
        foreach (byte index in Indices.Samples)
        {
            used[index] = true;
        }

        Faults.Require(Array.LastIndexOf(used, true) < Colors.Length, "a pixel refers to a colour that its palette lacks");
        bool gray = Colors.Take(used.Length).Where((_, index) => used[index]).All(Rgba.IsGray);
        Plane[] color = gray ? [Channel(0)] : [Channel(0), Channel(1), Channel(2)];
        return Frames.Of(HasAlpha ? [.. color, Channel(3)] : color, 8);
    }

    private Plane<byte> Channel(int channel)
    {
        byte[] levels = [.. Colors.Select(color => Rgba.Channel(color, channel))], indices = Indices.Samples;
        var samples = new byte[indices.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = levels[indices[i]];
        }

        return new(Indices.Width, Indices.Height, SampleRange.Byte, samples);
    }
}
