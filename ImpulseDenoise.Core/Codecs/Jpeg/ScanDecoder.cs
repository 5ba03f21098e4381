using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>Decodes one sequential or progressive scan. Its data must fill the scan exactly, which is how damage shows.</summary>
internal sealed class ScanDecoder(byte[] data, JpegScan scan, bool progressive)
{
    private const int SixteenZeros = 15, LargestDc = 16383, WidestAc = 14;

    private readonly int[] zigzag = JpegScan.Zigzag;
    private readonly int[] previousDc = new int[4];
    private int at = (int)scan.Offset;

    /// <summary>The low <see cref="held"/> bits are unread; the last <see cref="invented"/> are zeros from beyond a marker.</summary>
    private ulong bits;
    private int held;
    private int invented;

    /// <summary>How many more blocks have no new coefficients in this scan.</summary>
    private int emptyBlocks;

    /// <summary>Returns the offset at which the data ended. Adds a mark for every row that can have one, and for the end.</summary>
    public int Decode(JpegCoefficients target, List<ScanMark>? marks, CancellationToken cancel)
    {
        (int unitsAcross, int unitsDown, UnitBlock[] unit) = target.Units(scan);
        for (int row = 0; row < unitsDown; row++)
        {
            cancel.ThrowIfCancellationRequested();

            // Marks within an interval would leave the padding before its restart marker in the wrong place.
            if (scan.RestartInterval == 0 || row * unitsAcross % scan.RestartInterval == 0)
            {
                marks?.Add(MarkAt(row));
            }

            DecodeRow(unit, row, unitsAcross, unitsDown);
        }

        marks?.Add(MarkAt(unitsDown));
        SkipPadding();
        return at;
    }

    public void Decode(JpegCoefficients target, Stretch stretch, CancellationToken cancel)
    {
        (at, held, invented) = ((int)(stretch.Start.Bit / 8), 0, 0);
        Read((int)(stretch.Start.Bit % 8));
        stretch.Start.PreviousDc.CopyTo(previousDc, 0);
        (int unitsAcross, int unitsDown, UnitBlock[] unit) = target.Units(scan);
        for (int row = stretch.Start.Row; row < stretch.End.Row; row++)
        {
            cancel.ThrowIfCancellationRequested();
            DecodeRow(unit, row, unitsAcross, unitsDown);
        }
    }

    /// <summary>
    /// Where the last block ends, whatever follows it. A writer fills that byte with ones. A misreading that leaves bytes over seldom does.
    /// </summary>
    public int FindEnd(JpegCoefficients target, CancellationToken cancel)
    {
        Decode(target, new Stretch(MarkAt(0), MarkAt(target.Units(scan).Down), IsRecoded: true), cancel);
        Fill();
        int last = (int)(MarkAt(0).Bit / 8), padding = (held - invented) % 8;
        bool isFollowed = held - invented >= 8;
        Check(!isFollowed || Read(padding) == (1 << padding) - 1);
        return padding == 0 ? last : last + (data[last] == 0xFF ? 2 : 1);
    }

    private static void Check(bool valid) => Faults.Require(valid, "its JPEG data is invalid or ends early");

    private ScanMark MarkAt(int row)
    {
        int start = at, unread = held - invented;
        for (; unread > 0; unread -= 8)
        {
            start -= data[start - 1] == 0 && data[start - 2] == 0xFF && start - 2 >= scan.Offset ? 2 : 1;
        }

        return new(row, (8L * start) - unread, [.. previousDc]);
    }

    [MethodImpl(Jit.Hot)]
    private void DecodeRow(UnitBlock[] unit, int row, int unitsAcross, int unitsDown)
    {
        for (int across = 0, done = (row * unitsAcross) + 1; across < unitsAcross; across++, done++)
        {
            foreach (UnitBlock block in unit)
            {
                DecodeBlock(block.At(across, row), block.Slot);
            }

            if (scan.RestartsAfter(done, unitsAcross * unitsDown))
            {
                Restart(scan.RestartMarkerAfter(done));
            }
        }

        Check(held >= invented);
    }

    [MethodImpl(Jit.Hot)]
    private void DecodeBlock(Span<short> block, int slot)
    {
        (HuffmanTable? dc, HuffmanTable? ac) = scan.Tables[slot];
        if (scan.First == 0 && scan.Refines)
        {
            block[0] |= (short)(Read(1) << scan.LowBit);
        }
        else if (scan.First == 0)
        {
            int size = Symbol(dc!), value = (previousDc[slot] += Signed(size & 15)) << scan.LowBit;
            Check(size < 16 && Math.Abs(value) <= LargestDc);
            block[0] = (short)value;
        }

        if (scan.Last > 0 && scan.Refines)
        {
            RefineAc(block, ac!);
        }
        else if (scan.Last > 0)
        {
            DecodeAc(block, ac!);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DecodeAc(Span<short> block, HuffmanTable table)
    {
        for (int k = Math.Max(scan.First, 1), last = scan.Last, low = scan.LowBit; k <= last && emptyBlocks == 0; k++)
        {
            int symbol = Symbol(table), zeros = symbol >> 4, size = symbol & 15;
            k += zeros;
            if (size > 0)
            {
                Check(k <= last && size + low <= WidestAc);
                block[zigzag[k]] = (short)(Signed(size) << low);
            }
            else if (zeros != SixteenZeros)
            {
                emptyBlocks = progressive ? (1 << zeros) + Read(zeros) : 1;
            }
        }

        emptyBlocks = Math.Max(emptyBlocks - 1, 0);
    }

    /// <summary>Runs count only zeros; every other coefficient that a run passes takes one more bit.</summary>
    [MethodImpl(Jit.Hot)]
    private void RefineAc(Span<short> block, HuffmanTable table)
    {
        int bit = 1 << scan.LowBit, last = scan.Last;
        for (int k = scan.First; k <= last; k++)
        {
            int zeros = block.Length, value = 0;
            if (emptyBlocks == 0)
            {
                int symbol = Symbol(table), run = symbol >> 4;
                Check((symbol & 15) <= 1);
                if ((symbol & 1) != 0)
                {
                    value = Read(1) == 1 ? bit : -bit;
                }

                emptyBlocks = value == 0 && run != SixteenZeros ? (1 << run) + Read(run) : 0;
                zeros = emptyBlocks == 0 ? run : zeros;
            }

            for (; k <= last && (block[zigzag[k]] != 0 || zeros-- > 0); k++)
            {
                ref short coefficient = ref block[zigzag[k]];
                if (coefficient != 0 && Read(1) == 1 && (coefficient & bit) == 0)
                {
                    coefficient += (short)(coefficient > 0 ? bit : -bit);
                }
            }

            if (value != 0)
            {
                Check(k <= last);
                block[zigzag[k]] = (short)value;
            }
        }

        emptyBlocks = Math.Max(emptyBlocks - 1, 0);
    }

    private void Restart(byte marker)
    {
        SkipPadding();
        while (data[at] == 0xFF)
        {
            at++;
        }

        Check(data[at++] == marker);
        (held, invented, emptyBlocks) = (0, 0, 0);
        previousDc.AsSpan().Clear();
    }

    /// <summary>Moves to the next marker. Cameras pad with bytes of zeros or ones; anything else is left by a misreading.</summary>
    private void SkipPadding()
    {
        Check(held >= invented);
        held -= held % 8;
        for (Fill(); held > invented; Fill())
        {
            Check(Read(8) is 0 or 0xFF);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Fill()
    {
        for (; held <= 48; held += 8)
        {
            byte next = data[at];
            bool isMarker = next == 0xFF && data[at + 1] != 0;
            bits <<= 8;
            if (isMarker)
            {
                invented += 8;
            }
            else
            {
                bits |= next;
                at += next == 0xFF ? 2 : 1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Peek(int count)
    {
        if (held < count)
        {
            Fill();
        }

        return (int)(bits >> (held - count)) & ((1 << count) - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Read(int count)
    {
        int value = Peek(count);
        held -= count;
        return value;
    }

    /// <summary>A number whose top bit is 0 stands for a negative one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Signed(int size)
    {
        int value = Read(size);
        return value + (((value - ((1 << size) >> 1)) >> 31) & (1 - (1 << size)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Symbol(HuffmanTable table)
    {
        int found = table.Find(Peek(HuffmanTable.LongestCode));
        held -= found >> 8;
        return found & 0xFF;
    }
}
