using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>One step of a stream's coding, with its parameters resolved.</summary>
internal sealed record PdfFilter(string Name, DictionaryToken Parameters)
{
    public const string Flate = "FlateDecode", Lzw = "LZWDecode", RunLength = "RunLengthDecode";
    public const string Fax = "CCITTFaxDecode", Jpeg = "DCTDecode", Jbig2 = "JBIG2Decode", Jpeg2000 = "JPXDecode";

    /// <summary>The most that is unpacked of a stream that declares no size, such as a page's contents.</summary>
    public const int LongestStructure = 64 << 20;

    public bool IsForPictures => Name is Fax or Jpeg or Jbig2 or Jpeg2000;

    /// <summary>The unresolved parameters of each step.</summary>
    public static IReadOnlyList<IToken> ParametersOf(PdfFile file, DictionaryToken? stream) =>
        file.Items(stream, stream.Spelling("DecodeParms", "DP"));

    public static PdfFilter[] ChainOf(PdfFile file, DictionaryToken stream)
    {
        IReadOnlyList<IToken> parameters = ParametersOf(file, stream);
        return [.. file.Items(stream, "Filter").Select((name, step) =>
        {
            var given = file.Resolve(parameters.ElementAtOrDefault(step)) as DictionaryToken ?? DictionaryToken.Empty;
            var resolved = given.Data.ToDictionary(entry => entry.Key, entry => file.Resolve(entry.Value) ?? NullToken.Instance);
            return new PdfFilter(Spelled((file.Resolve(name) as NameToken)?.Data ?? ""), DictionaryToken.With(resolved));
        })];
    }

    /// <summary>The bytes of a stream that is no picture.</summary>
    public static byte[] Unpack(PdfFile file, StreamToken stream) =>
        ChainOf(file, stream.StreamDictionary).Aggregate(stream.Data.ToArray(), (data, filter) => filter.Undo(data, LongestStructure));

    public int Whole(string key, int otherwise) => (Parameters.Entry(key) as NumericToken)?.Int ?? otherwise;

    public bool Flag(string key) => Parameters.Entry(key) is BooleanToken { Data: true };

    /// <summary>Undoes a general-purpose filter. Inflating stops after <paramref name="most"/> bytes.</summary>
    public byte[] Undo(byte[] data, long most) => Name switch
    {
        Flate => Unpredict(PdfFlate.Inflate(data, most)),
        Lzw => Unpredict(PdfLzw.Decode(data, Whole("EarlyChange", 1) != 0, most)),
        RunLength when data.Length <= most => Through(new RunLengthFilter(), data),
        "ASCII85Decode" => Through(new Ascii85Filter(), data),
        "ASCIIHexDecode" => Through(new AsciiHexDecodeFilter(), data),
        _ => throw Faults.Unsupported($"The filter {Faults.Printable(Name)}"),
    };

    /// <summary>Has one of PdfPig's filters do this step.</summary>
    public byte[] Through(IFilter filter, byte[] data)
    {
        var entries = new Dictionary<string, IToken>
        {
            ["Filter"] = NameToken.Create(Name),
            ["DecodeParms"] = Parameters,
        };
        return filter.Decode(data, DictionaryToken.With(entries), new StructureFilters(), 0).ToArray();
    }

    /// <summary>The short names are meant for inline pictures, but viewers take them anywhere.</summary>
    private static string Spelled(string name) => name switch
    {
        "Fl" => Flate,
        "LZW" => Lzw,
        "RL" => RunLength,
        "CCF" => Fax,
        "DCT" => Jpeg,
        "A85" => "ASCII85Decode",
        "AHx" => "ASCIIHexDecode",
        _ => name,
    };

    private byte[] Unpredict(byte[] data) =>
        PdfFlate.Unpredict(data, Whole("Predictor", 1), Whole("Colors", 1), Whole("BitsPerComponent", 8), Whole("Columns", 1));
}
