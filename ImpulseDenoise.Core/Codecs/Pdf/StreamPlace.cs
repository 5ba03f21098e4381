using System.Text.RegularExpressions;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Where a stream lies in its file. PdfPig guesses its way through broken syntax, which could then not be replaced.</summary>
internal sealed record StreamPlace(DictionaryText Dictionary, long Start, long End)
{
    private const int EndKeywordReach = 1024;

    public static StreamPlace Of(PdfFile file, ObjectToken stream)
    {
        var dictionary = new DictionaryText(file.Stream, stream.Position.Value1);
        Memory<byte> data = ((StreamToken)stream.Data).Data;
        long start = dictionary.DataStart, end = start + data.Length;
        Faults.Require(TakesNewEntries(dictionary), "its dictionary has keys and values that do not pair up");
        Faults.Require(
            end <= file.Stream.Length && Regex.IsMatch(file.Stream.TextAt(end, EndKeywordReach), @"\A[\s\0]*end(stream|obj)"),
            "a stream has no end");

        // Without a length to go by, PdfPig may read on to the end of a later stream, and the objects between would be replaced too.
        bool hasLength = file.Whole(dictionary.Token, "Length", -1) == data.Length;
        Faults.Require(hasLength || data.Span.IndexOf("endobj"u8) < 0, "a stream has no valid length");
        return new(dictionary, start, end);
    }

    private static bool TakesNewEntries(DictionaryText dictionary)
    {
        using var head = new MemoryStream(dictionary.HeadFor(new("/Filter /FlateDecode", [])));
        DictionaryToken renewed = new DictionaryText(head, 0).Token;
        return renewed.Entry("Filter") is NameToken { Data: "FlateDecode" } && renewed.Entry("Length") is NumericToken { Int: 0 };
    }
}
