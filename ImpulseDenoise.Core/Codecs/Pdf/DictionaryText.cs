using System.Text.RegularExpressions;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Where a dictionary and its entries lie in a file, so that some can be replaced while the others keep their spelling.</summary>
internal sealed class DictionaryText
{
    private const int DeepestNesting = 256, Brackets = 2;

    private static readonly string[] CodingKeys = ["Length", "Filter", "DecodeParms", "DP", "DL"];

    private readonly Stream stream;
    private readonly List<(string Key, long Start)> entries = [];

    /// <summary>Finds the first dictionary at or after an offset.</summary>
    public DictionaryText(Stream stream, long offset)
    {
        this.stream = stream;
        CoreTokenScanner scanner = ScannerAt(offset, ScannerScope.None);
        while (scanner.CurrentToken is not DictionaryToken)
        {
            Faults.Require(scanner.MoveNext(), "a dictionary is missing");
        }

        (Token, Start) = ((DictionaryToken)scanner.CurrentToken, scanner.CurrentTokenStart);
        scanner = ScannerAt(Start + Brackets, ScannerScope.Dictionary);
        for (bool awaitsValue = false; scanner.MoveNext();)
        {
            if (scanner.CurrentToken is NameToken key && !awaitsValue)
            {
                entries.Add((key.Data, scanner.CurrentTokenStart));
                awaitsValue = true;
            }
            else if (scanner.CurrentToken is not CommentToken)
            {
                awaitsValue = false;
            }
        }

        End = scanner.CurrentPosition;
        Faults.Require(stream.TextAt(End - Brackets, Brackets) == ">>", "a dictionary has no end");
    }

    public DictionaryToken Token { get; }

    public long Start { get; }

    public long End { get; }

    /// <summary>Where the data of the stream that this dictionary describes begins.</summary>
    public long DataStart
    {
        get
        {
            Match keyword = Regex.Match(stream.TextAt(End, 256), @"\A(\s|\0|%[^\r\n]*[\r\n])*stream[ \t]*(\r\n|\r|\n)");
            Faults.Require(keyword.Success, "a stream has no start");
            return End + keyword.Length;
        }
    }

    /// <summary>The text from "&lt;&lt;" to the first byte of a stream's new data.</summary>
    public byte[] HeadFor(CodedPicture coded) =>
        Bytes.Latin1.GetBytes(With($"{coded.Entries} /Length {coded.Data.Length}", [.. CodingKeys, .. coded.Outdates]) + "\nstream\n");

    /// <summary>The dictionary with some entries added, and without those of some keys.</summary>
    public string With(string added, string[] removed)
    {
        IEnumerable<string> kept = Enumerable.Range(0, entries.Count).Where(index => !removed.Contains(entries[index].Key)).Select(index =>
        {
            long end = index + 1 < entries.Count ? entries[index + 1].Start : End - Brackets;
            return stream.TextAt(entries[index].Start, end - entries[index].Start);
        });
        return $"<<{string.Concat(kept)}{added}>>";
    }

    private CoreTokenScanner ScannerAt(long offset, ScannerScope scope)
    {
        var input = new StreamInputBytes(stream, shouldDispose: false);
        var scanner = new CoreTokenScanner(input, true, new(DeepestNesting), scope, useLenientParsing: true);
        scanner.Seek(offset);
        return scanner;
    }
}
