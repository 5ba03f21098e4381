using System.Globalization;
using System.Text.RegularExpressions;
using UglyToad.PdfPig.CrossReference;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Corrects every offset that a PDF records, in each of its revisions, for the bytes that a splice moves.</summary>
internal sealed class CrossReferences(PdfFile file, Splice splice)
{
    private const int InFile = 1, UpFilter = 2, Reach = 1024;

    /// <summary>The offset in a table's row, known by the fields after it or, where those are damaged, by its columns.</summary>
    private const string RowOffset = @"\b[0-9]{1,18}(?= +[0-9]+ +n)|(?<=[\r\n])[0-9]{10}(?=[^0-9\r\n][^\r\n]{6}n)";

    private static readonly string[] LinkKeys = ["Prev", "XRefStm"];

    private readonly int origin = PdfHeader.OriginOf(file.Stream);
    private readonly HashSet<long> pointers = [];

    public void Correct(PdfNotes notes)
    {
        foreach (CrossReferenceTablePart part in file.Index.Parts.GroupBy(part => part.Offset).Select(same => same.First()))
        {
            var dictionary = new DictionaryText(file.Stream, part.Offset);
            long end = part.Type == CrossReferenceType.Table ? CorrectTable(part.Offset, dictionary) : CorrectStream(dictionary);
            CorrectPointer(end, @"\A\s*(?:endstream\s*endobj\s*)?(?:%[^\r\n]*[\r\n]\s*)*startxref\s+([0-9]{1,18})");
        }

        CorrectPointer(Math.Max(0, file.Stream.Length - Reach), @"(?s).*startxref\s+([0-9]{1,18})");
        EndLinearization(notes);
    }

    private long Moved(long offset) => Math.Max(0, splice.Moved(offset + origin) - origin);

    private string Moved(string digits, int width) =>
        Moved(long.Parse(digits, CultureInfo.InvariantCulture)).ToString(CultureInfo.InvariantCulture).PadLeft(width, '0');

    private string Links(DictionaryToken trailer) =>
        string.Concat(LinkKeys.Select(key => trailer.Entry(key) is NumericToken link ? $"/{key} {Moved(link.Long)}" : ""));

    private long CorrectTable(long start, DictionaryText trailer)
    {
        string table = file.Stream.TextAt(start, trailer.Start - start);
        splice.Replace(start, trailer.End, () => Bytes.Latin1.GetBytes(
            Regex.Replace(table, RowOffset, entry => Moved(entry.Value, entry.Length))
            + trailer.With(Links(trailer.Token), LinkKeys)));
        return trailer.End;
    }

    private long CorrectStream(DictionaryText dictionary)
    {
        long start = dictionary.DataStart;
        byte[] coded = file.Stream.ReadAt(start, file.Whole(dictionary.Token, "Length", -1));
        byte[] rows = PdfFilter.Unpack(file, new(dictionary.Token, coded));
        int[] widths = [.. file.Numbers(dictionary.Token, "W").Select(width => (int)width)];
        splice.Replace(dictionary.Start, start + coded.Length, () =>
        {
            CodedPicture corrected = CorrectRows(rows, widths);
            corrected = corrected with { Entries = corrected.Entries + Links(dictionary.Token), Outdates = ["W", .. LinkKeys] };
            return [.. dictionary.HeadFor(corrected), .. corrected.Data];
        });
        return start + coded.Length;
    }

    /// <summary>Each row is a kind, an offset and a generation. The offset gets wider if the file outgrows it.</summary>
    private CodedPicture CorrectRows(byte[] rows, int[] widths)
    {
        int width = widths[1];
        while (width < sizeof(long) && Moved(file.Stream.Length) >> (8 * width) > 0)
        {
            width++;
        }

        int oldLength = widths.Sum(), length = oldLength - widths[1] + width;
        var above = new byte[length];
        using var predicted = new MemoryStream();
        for (int at = 0; at <= rows.Length - oldLength; at += oldLength)
        {
            long value = rows.Number(at + widths[0], widths[1], bigEndian: true);
            bool isOffset = widths[0] == 0 || rows.Number(at, widths[0], bigEndian: true) == InFile;
            byte[] generation = rows.Part(at + oldLength - widths[2], widths[2]);
            byte[] row = [.. rows.Part(at, widths[0]), .. Bytes.Big(isOffset ? Moved(value) : value, width), .. generation];
            predicted.Append([UpFilter, .. row.Zip(above, (now, before) => (byte)(now - before))]);
            above = row;
        }

        return new(
            $"/W [{widths[0]} {width} {widths[2]}] /Filter /FlateDecode /DecodeParms << /Predictor 12 /Columns {length} >>",
            Zlib.Deflate(predicted.GetBuffer(), (int)predicted.Length));
    }

    private void CorrectPointer(long from, string pattern)
    {
        Group digits = Regex.Match(file.Stream.TextAt(from, Reach), pattern).Groups[1];
        if (digits.Success && pointers.Add(from + digits.Index))
        {
            splice.Replace(from + digits.Index, from + digits.Index + digits.Length, () => Bytes.Latin1.GetBytes(Moved(digits.Value, 1)));
        }
    }

    /// <summary>The hint tables give the old length of each page. Without its first dictionary, the file is an ordinary one.</summary>
    private void EndLinearization(PdfNotes notes)
    {
        int header = PdfHeader.OffsetIn(FormatSniffer.HeadOf(file.Stream)) ?? 0;
        if (!file.Stream.TextAt(header, Reach).Contains("/Linearized"))
        {
            return;
        }

        var first = new DictionaryText(file.Stream, header);
        if (first.Token.Entry("Linearized") is not null)
        {
            splice.Replace(first.Start, first.End, () => [.. "<< >>"u8]);
            if (first.Token.Entry("L") is NumericToken length && length.Long == file.Stream.Length - origin)
            {
                notes.Add(null, "The PDF is no longer linearized for fast web view", "qpdf --linearize makes it so again.");
            }
        }
    }
}
