using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>As much of a colour space as a repair needs: samples are never converted, so only their number and direction matter.</summary>
internal sealed record PdfColors(int Components)
{
    /// <summary>Whether a larger value of the only component is darker.</summary>
    public bool IsTint { get; private init; }

    /// <summary>The colours that the samples of an indexed picture stand for.</summary>
    public uint[]? Table { get; private init; }

    public StreamToken? Profile { get; private init; }

    public static PdfColors Of(PdfFile file, IToken? space, bool mayBeIndexed = true)
    {
        IToken? resolved = file.Resolve(space);
        IToken?[] parts = resolved is ArrayToken array ? [.. array.Data.Take(4).Select(file.Resolve)] : [resolved];
        string family = (parts.FirstOrDefault() as NameToken)?.Data ?? throw Faults.Damaged("it names no colour space");
        PdfColors colors = (family, parts) switch
        {
            ("DeviceGray" or "CalGray" or "G", _) => new(1),
            ("DeviceRGB" or "CalRGB" or "RGB", _) => new(3),
            ("DeviceCMYK" or "CMYK", _) => new(4),
            ("ICCBased", [_, StreamToken profile, ..]) => new(file.Whole(profile.StreamDictionary, "N")) { Profile = profile },
            ("Separation", _) or ("DeviceN", [_, ArrayToken { Length: 1 }, ..]) => new(1) { IsTint = true },
            ("Indexed" or "I", [_, var basis, NumericToken last, var lookup]) when mayBeIndexed =>
                Indexed(Of(file, basis, mayBeIndexed: false), last.Int, LookupBytes(file, lookup)),
            _ => throw Faults.Unsupported($"The colour space {Faults.Printable(family)}"),
        };
        Faults.Require(colors.Components is 1 or 3 or 4, "its colour profile has no valid number of components");
        return colors;
    }

    private static byte[] LookupBytes(PdfFile file, IToken? lookup) => lookup switch
    {
        StreamToken stream => PdfFilter.Unpack(file, stream),
        HexToken hex => hex.Bytes.ToArray(),
        StringToken text => text.GetBytes(),
        _ => [],
    };

    private static PdfColors Indexed(PdfColors basis, int last, byte[] lookup)
    {
        int count = Math.Min(Math.Clamp(last, 0, byte.MaxValue) + 1, lookup.Length / basis.Components);
        Faults.Require(count > 0, "its palette is missing");
        uint[] table =
            [.. Enumerable.Range(0, count).Select(index => basis.Appearance(lookup.Part(index * basis.Components, basis.Components)))];
        return new(1) { Table = table, Profile = basis.Components == 4 ? null : basis.Profile };
    }

    private uint Appearance(byte[] entry)
    {
        int Light(int channel) => Components switch
        {
            1 => IsTint ? byte.MaxValue - entry[0] : entry[0],
            3 => entry[channel],
            _ => (byte.MaxValue - entry[channel]) * (byte.MaxValue - entry[3]) / byte.MaxValue,
        };
        return Rgba.Of(Light(0), Light(1), Light(2));
    }
}
