using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf.Fax;

/// <summary>The CCITTFaxDecode filter. It gives the rows that the data holds, and makes none up.</summary>
internal sealed class FaxPicture
{
    private const int DefaultColumns = 1728;

    /// <summary>An end-of-line code is at least this many zeros, and a one.</summary>
    private const int EndOfLineZeros = 11;

    private readonly PackedBits bits;
    private readonly bool isGroup4, isMixed, isByteAligned, hasEndOfLines;

    public FaxPicture(byte[] data, PdfFilter coding, PictureLayout layout, CancellationToken cancel)
    {
        bits = new(data, 0, data.Length);
        (isGroup4, isMixed) = (coding.Whole("K", 0) < 0, coding.Whole("K", 0) > 0);
        isByteAligned = coding.Flag("EncodedByteAlign");
        hasEndOfLines = coding.Flag("EndOfLine") || bits.CountZeros() >= EndOfLineZeros;

        int width = coding.Whole("Columns", DefaultColumns), height = layout.Height;
        if (coding.Parameters.Entry("EndOfBlock") is not null && !coding.Flag("EndOfBlock") && coding.Whole("Rows", 0) > 0)
        {
            height = Math.Min(height, coding.Whole("Rows", 0));
        }

        layout.RequireRoomFor(width, height, "fax");
        var plane = new Plane<byte>(width, height, SampleRange.OfBits(1));
        int rows = isMixed && !hasEndOfLines ? ReadUnframedRows(plane, cancel) : ReadRows(plane, cancel);
        Faults.Require(rows > 0, FaxRows.Invalid);
        Plane<byte> present = rows == height ? plane : new(width, rows, plane.Range, plane.Samples.Part(0, width * rows));
        Samples = coding.Flag("BlackIs1") ? present : present.Flip(1);
        HasSurplus = HoldsMore();
    }

    public Plane Samples { get; }

    /// <summary>Whether the stream goes on after the picture's rows and the codes that end them.</summary>
    public bool HasSurplus { get; }

    private int ReadRows(Plane<byte> plane, CancellationToken cancel)
    {
        var rows = new FaxRows(bits, plane.Width);
        for (int y = 0; y < plane.Height; y++)
        {
            cancel.ThrowIfCancellationRequested();
            if (!StartRow(isFirst: y == 0, out bool refersToRowAbove))
            {
                // Damage can spell the codes that end the data, but then the rest of the rows follow them.
                Faults.Require(!HoldsMore(), FaxRows.Invalid);
                return y;
            }

            rows.Read(plane.Row(y), refersToRowAbove);
        }

        return plane.Height;
    }

    /// <summary>
    /// Without end-of-line codes, poppler still expects the bit that says how each row is coded, and Ghostscript leaves it out.
    /// Data is taken to have that bit only if it then gives exactly the picture's rows.
    /// </summary>
    private int ReadUnframedRows(Plane<byte> plane, CancellationToken cancel)
    {
        try
        {
            Faults.Require(ReadRows(plane, cancel) == plane.Height && !HoldsMore(), FaxRows.Invalid);
            return plane.Height;
        }
        catch (ImageFileException)
        {
            throw Faults.Unsupported("Two-dimensional Group 3 fax data whose rows do not each say how they are coded");
        }
    }

    /// <summary>Passes what precedes a row. False where the data ends instead, with two end-of-line codes or with nothing.</summary>
    private bool StartRow(bool isFirst, out bool refersToRowAbove)
    {
        // Padding may come before an end-of-line code or be part of it. Without such codes, padding and a row's start can look like one.
        if (isByteAligned && !(hasEndOfLines && IsAtEndOfLine()))
        {
            bits.SkipToByte();
        }

        SkipEndOfLine();
        refersToRowAbove = isGroup4;
        if (bits.CountZeros() == bits.BitsLeft)
        {
            return false;
        }

        if (isMixed)
        {
            refersToRowAbove = !bits.ReadFlag();
        }

        return IsAtEndOfLine() && isFirst ? StartRow(isFirst: false, out refersToRowAbove) : !IsAtEndOfLine();
    }

    private bool IsAtEndOfLine() => bits.CountZeros() is >= EndOfLineZeros and var zeros && zeros < bits.BitsLeft;

    private bool SkipEndOfLine()
    {
        bool isThere = IsAtEndOfLine();
        bits.Skip(isThere ? bits.CountZeros() + 1 : 0);
        return isThere;
    }

    private bool HoldsMore()
    {
        while (SkipEndOfLine())
        {
            bits.Skip(isMixed && bits.Peek(1) == 1 ? 1 : 0);
        }

        return Surplus.Follows(bits.Data, bits.NextByte);
    }
}
