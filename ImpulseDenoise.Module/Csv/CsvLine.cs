using System.Text;

namespace ImpulseDenoise.Csv;

/// <summary>
/// One record of a CSV file. It is read from bytes here, and not by a library, because a log is mended at the byte where its last whole
/// record ends, and a kill can cut that file within a quoted value or within a letter.
/// </summary>
/// <param name="Cells">The values, without their quotes.</param>
/// <param name="Start">Where in the file it begins.</param>
/// <param name="IsEnded">Whether a line break follows it.</param>
/// <param name="HasOpenQuote">Whether the file ended within a quoted value.</param>
/// <param name="IsUtf8">Whether all of it could be decoded.</param>
internal sealed record CsvLine(string[] Cells, long Start, bool IsEnded, bool HasOpenQuote, bool IsUtf8)
{
    private const int EndOfFile = -1;

    public bool IsBlank => Cells.All(string.IsNullOrWhiteSpace);

    /// <summary>Null at the end of the stream. After a carriage return, a line feed reads as a blank line.</summary>
    public static CsvLine? Read(Stream stream, char delimiter)
    {
        long start = stream.Position;
        List<string> cells = [];
        List<byte> cell = [];
        bool isUtf8 = true, inQuotes = false, wasQuoted = false;
        for (int previous = EndOfFile, next = stream.ReadByte(); ; previous = next, next = stream.ReadByte())
        {
            if (next == EndOfFile || (!inQuotes && (next == delimiter || next is '\r' or '\n')))
            {
                byte[] bytes = [.. cell];
                string text = Encoding.UTF8.GetString(bytes);
                isUtf8 &= !text.Contains('\uFFFD') || Encoding.UTF8.GetBytes(text).SequenceEqual(bytes);
                cells.Add(text);
                cell.Clear();
                wasQuoted = false;
                if (next != delimiter)
                {
                    return stream.Position == start ? null : new([.. cells], start, next != EndOfFile, inQuotes, isUtf8);
                }
            }
            else if (next == '"' && inQuotes)
            {
                inQuotes = false;
            }
            else if (next == '"' && wasQuoted && previous == '"')
            {
                // Two quotes in a row stand for one.
                inQuotes = true;
                cell.Add((byte)next);
            }
            else if (next == '"' && !wasQuoted && cell.TrueForAll(letter => letter == ' '))
            {
                inQuotes = wasQuoted = true;
                cell.Clear();
            }
            else if (inQuotes || !wasQuoted || next != ' ')
            {
                cell.Add((byte)next);
            }
        }
    }
}
