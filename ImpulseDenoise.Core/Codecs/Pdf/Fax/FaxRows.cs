namespace ImpulseDenoise.Codecs.Pdf.Fax;

/// <summary>
/// Decodes rows of Group 3 and Group 4 fax data (ITU-T T.4 and T.6). The codes must fill each row exactly, which is how damage shows.
/// What stands between the rows is left to the caller.
/// </summary>
internal sealed class FaxRows(PackedBits bits, int width)
{
    public const string Invalid = "its fax data is invalid or ends early";

    /// <summary>Two end-of-line codes, each of eleven zeros and a one.</summary>
    private const int EndOfBlock = 0x001001;
    private const int EndOfBlockBits = 24;
    private const int LongestMode = 7;

    /// <summary>The columns at which a row changes colour. It starts white, so those at even indices begin black runs.</summary>
    private List<int> changes = [], changesAbove = [];

    private bool IsInBlack => changes.Count % 2 == 1;

    /// <summary>Passes the code that ends Group 4 data, if it comes next.</summary>
    public bool SkipEndOfBlock()
    {
        bool isNext = bits.Peek(EndOfBlockBits) == EndOfBlock;
        bits.Skip(isNext ? EndOfBlockBits : 0);
        return isNext;
    }

    /// <summary>Sets the black pixels of a row of zeros to 1.</summary>
    public void Read(Span<byte> row, bool refersToRowAbove)
    {
        (changes, changesAbove) = (changesAbove, changes);
        changes.Clear();
        if (refersToRowAbove)
        {
            ReadAgainstRowAbove();
        }
        else
        {
            for (int column = 0; column < width;)
            {
                column = ReadRun(column);
            }
        }

        for (int index = 0; index < changes.Count; index += 2)
        {
            int end = index + 1 < changes.Count ? changes[index + 1] : width;
            row[changes[index]..end].Fill(1);
        }
    }

    private void ReadAgainstRowAbove()
    {
        for (int column = -1, passed = 0; column < width;)
        {
            while (passed < changesAbove.Count && changesAbove[passed] <= column)
            {
                passed++;
            }

            // The next change above that is to the colour which this row changes to next.
            int matching = passed + ((passed + changes.Count) % 2);
            int mode = bits.Peek(LongestMode);
            if (mode >> 4 == 0b001)
            {
                Pass(3);
                column = ReadRun(ReadRun(Math.Max(column, 0)));
            }
            else if (mode >> 3 == 0b0001)
            {
                Pass(4);
                column = ChangeAbove(matching + 1);
            }
            else
            {
                int next = ChangeAbove(matching) + ReadShift(mode);
                Faults.Require(next >= Math.Max(column, 0) && next <= width, Invalid);
                column = ChangeAt(next);
            }
        }
    }

    private int ChangeAbove(int index) => index < changesAbove.Count ? changesAbove[index] : width;

    /// <summary>How far a change lies to the right of the one above it.</summary>
    private int ReadShift(int mode)
    {
        (int length, int distance) = mode switch
        {
            >= 0b1000000 => (1, 0),
            >= 0b0100000 => (3, 1),
            >= 0b0000100 => (6, 2),
            >= 0b0000010 => (7, 3),
            _ => throw Faults.Damaged(Invalid),
        };
        Pass(length);
        bool isToTheRight = ((mode >> (LongestMode - length)) & 1) == 1;
        return isToTheRight ? distance : -distance;
    }

    private int ReadRun(int column) => ChangeAt(column + (IsInBlack ? RunCodes.Black : RunCodes.White).Read(bits, width - column));

    /// <summary>Two changes in one column are none.</summary>
    private int ChangeAt(int column)
    {
        if (changes.Count > 0 && changes[^1] == column)
        {
            changes.RemoveAt(changes.Count - 1);
        }
        else
        {
            changes.Add(column);
        }

        return column;
    }

    private void Pass(int count)
    {
        Faults.Require(count <= bits.BitsLeft, Invalid);
        bits.Skip(count);
    }
}
