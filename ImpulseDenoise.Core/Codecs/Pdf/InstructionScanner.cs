using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>The operands and operators of a page's drawing instructions, without comments and inline pictures. Spoils its bytes.</summary>
internal sealed class InstructionScanner(byte[] instructions)
{
    private const int DeepestNesting = 32;

    /// <summary>The ID operator, and one byte of white space.</summary>
    private const int InlineDataOffset = 3;

    private CoreTokenScanner scanner = ScannerOf(instructions);

    /// <summary>Where the bytes that the scanner has begin.</summary>
    private int origin;

    /// <summary>In bytes, among those passed so far.</summary>
    public int LargestInlinePicture { get; private set; }

    private int TokenStart => origin + (int)scanner.CurrentTokenStart;

    /// <summary>Null at the end.</summary>
    public IToken? Next()
    {
        IToken? token = NextOutsideComments();
        if (token is OperatorToken { Data: "BI" })
        {
            PassInlinePicture();
        }

        return token;
    }

    private static CoreTokenScanner ScannerOf(ReadOnlyMemory<byte> bytes) =>
        new(new MemoryInputBytes(bytes), false, new(DeepestNesting), useLenientParsing: true);

    private void RestartAt(int offset) => (origin, scanner) = (offset, ScannerOf(instructions.AsMemory(offset)));

    private IToken? NextOutsideComments()
    {
        while (scanner.MoveNext())
        {
            if (scanner.CurrentToken is NameToken or OperatorToken && BlankJoinedComment())
            {
                RestartAt(TokenStart);
            }
            else if (scanner.CurrentToken is not CommentToken)
            {
                return scanner.CurrentToken;
            }
        }

        return null;
    }

    /// <summary>PdfPig takes a comment for part of a word unless a space precedes it. Returns whether the last word had one.</summary>
    private bool BlankJoinedComment()
    {
        int end = Math.Min(instructions.Length, origin + (int)scanner.CurrentPosition);
        int found = Array.IndexOf(instructions, (byte)'%', TokenStart, end - TokenStart);
        if (found < 0)
        {
            return false;
        }

        Span<byte> rest = instructions.AsSpan(found);
        int lineEnd = rest.IndexOfAny((byte)'\r', (byte)'\n');
        (lineEnd < 0 ? rest : rest[..lineEnd]).Fill((byte)' ');
        return true;
    }

    private void PassInlinePicture()
    {
        // A scanner that has seen BI would look for the end of the data by itself.
        RestartAt(TokenStart + "BI".Length);
        List<IToken> entries = [];
        while (NextOutsideComments() is { } token and not OperatorToken { Data: "ID" })
        {
            entries.Add(token);
        }

        int start = TokenStart + InlineDataOffset, end = InlinePicture.EndOf(entries, instructions, start);
        LargestInlinePicture = Math.Max(LargestInlinePicture, end - start);
        RestartAt(end);
    }
}
