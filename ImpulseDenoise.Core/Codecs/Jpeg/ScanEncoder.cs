using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>Writes one scan. A first pass counts the symbols, and a second codes them.</summary>
internal sealed class ScanEncoder(JpegScan scan, Stream output)
{
    /// <summary>The tables are DC and AC, each for the first component and for the others.</summary>
    private const int Tables = 4, AcTables = 2, SixteenZeros = 0xF0;

    private static readonly byte[] BitLengths =
        [.. Enumerable.Range(0, 256).Select(value => (byte)Enumerable.Range(0, 9).First(bits => value >> bits == 0))];

    private readonly int[] zigzag = JpegScan.Zigzag;
    private readonly int[] previousDc = new int[4];
    private readonly long[] counts = new long[Tables * 256];
    private readonly byte[] buffer = new byte[1 << 12];
    private readonly int[] nonzero = new int[64];
    private (int Code, int Length)[]? codes;
    private int buffered;
    private ulong bits;
    private int held;
    private int emptyBlocks;

    /// <summary>Codes every block, with Huffman tables made for them.</summary>
    public void Encode(JpegCoefficients source, CancellationToken cancel)
    {
        Stretch[] all = [new(new(0, 0, []), new(source.Units(scan).Down, 0, []), IsRecoded: true)];
        Pass(source, [], all, cancel);
        HuffmanTable?[] tables = [.. Enumerable.Range(0, Tables).Select(index => counts.AsSpan(256 * index, 256).ToArray())
            .Select(used => used.Any(count => count > 0) ? HuffmanTable.Optimal(used) : null)];
        codes = CodesOf(tables);
        WriteHeaders(source.File, tables);
        Pass(source, [], all, cancel);
    }

    /// <summary>Codes some stretches with the scan's own tables, and copies the bits of the others from its file.</summary>
    /// <returns>False, with nothing written, if those tables will not do.</returns>
    public bool TrySplice(JpegCoefficients source, byte[] data, IReadOnlyList<Stretch> stretches, CancellationToken cancel)
    {
        Pass(source, data, stretches, cancel);
        (HuffmanTable? Dc, HuffmanTable? Ac) first = scan.Tables[0], others = scan.Tables.Length > 1 ? scan.Tables[1] : default;
        HuffmanTable?[] tables = [first.Dc, others.Dc, first.Ac, others.Ac];
        (int Code, int Length)[] known = CodesOf(tables);
        bool shared = scan.Tables.Skip(1).All(pair => pair.Dc!.IsLike(others.Dc!) && pair.Ac!.IsLike(others.Ac!));
        if (!shared || counts.Where((count, symbol) => count > 0 && known[symbol].Length == 0).Any())
        {
            return false;
        }

        codes = known;
        WriteHeaders(source.File, tables);
        Pass(source, data, stretches, cancel);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BitLength(int value) => value < 256 ? BitLengths[value] : 8 + BitLengths[value >> 8];

    private static (int Code, int Length)[] CodesOf(HuffmanTable?[] tables)
    {
        var all = new (int, int)[Tables * 256];
        for (int index = 0; index < Tables; index++)
        {
            foreach ((int symbol, int code, int length) in tables[index]?.Codes() ?? [])
            {
                all[(256 * index) + symbol] = (code, length);
            }
        }

        return all;
    }

    private void WriteHeaders(JpegFile file, HuffmanTable?[] tables)
    {
        foreach (int index in Enumerable.Range(0, Tables).Where(index => tables[index] is not null))
        {
            byte id = (byte)((index / AcTables << 4) | (index % AcTables));
            output.Append(new JpegSegment(JpegFile.HuffmanTables, [id, .. tables[index]!.Definition]).ToBytes());
        }

        IEnumerable<byte> selectors = scan.Components.SelectMany((component, slot) =>
            new[] { file.IdToWrite(component), (byte)(slot == 0 ? 0 : 0x11) });
        byte[] header = [(byte)scan.Components.Length, .. selectors, (byte)scan.First, (byte)scan.Last, 0];
        output.Append(new JpegSegment(JpegFile.StartOfScan, header).ToBytes());
    }

    private void Pass(JpegCoefficients source, byte[] data, IReadOnlyList<Stretch> stretches, CancellationToken cancel)
    {
        foreach (Stretch stretch in stretches)
        {
            if (stretch.IsRecoded)
            {
                Recode(source, stretch, cancel);
                continue;
            }

            stretch.End.PreviousDc.CopyTo(previousDc, 0);
            if (codes is not null)
            {
                Copy(data, stretch.Start.Bit, stretch.End.Bit);
            }
        }

        EndInterval([]);
    }

    private void Recode(JpegCoefficients source, Stretch stretch, CancellationToken cancel)
    {
        (int unitsAcross, int unitsDown, UnitBlock[] unit) = source.Units(scan);
        for (int down = stretch.Start.Row, done = (down * unitsAcross) + 1; down < stretch.End.Row; down++)
        {
            cancel.ThrowIfCancellationRequested();
            for (int across = 0; across < unitsAcross; across++, done++)
            {
                foreach (UnitBlock block in unit)
                {
                    EncodeBlock(block.At(across, down), block.Slot);
                }

                if (scan.RestartsAfter(done, unitsAcross * unitsDown))
                {
                    EndInterval([0xFF, scan.RestartMarkerAfter(done)]);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Copy(byte[] data, long fromBit, long toBit)
    {
        int at = (int)(fromBit / 8), end = (int)(toBit / 8), skipped = (int)(fromBit % 8), tail = (int)(toBit % 8);
        if (skipped == 0 && held % 8 == 0)
        {
            // Always so after a restart marker, which is why the bytes that are shifted below hold none.
            Flush();
            output.Write(data, at, end - at);
            at = end;
        }

        for (; at < end; at += data[at] == 0xFF ? 2 : 1, skipped = 0)
        {
            PutBits(data[at] & (0xFFu >> skipped), 8 - skipped);
        }

        PutBits((data[end] & (0xFFu >> skipped)) >> (8 - tail), tail - skipped);
    }

    private void Flush()
    {
        Drain();
        output.Write(buffer, 0, buffered);
        buffered = 0;
    }

    [MethodImpl(Jit.Hot)]
    private void EncodeBlock(Span<short> block, int slot)
    {
        const int LongestEmptyRun = 0x7FFF;
        int table = Math.Min(slot, 1), next = Math.Max(scan.First, 1);
        if (scan.First == 0)
        {
            PutValue(table, 0, block[0] - previousDc[slot]);
            previousDc[slot] = block[0];
        }

        foreach (int index in Nonzero(block, next))
        {
            if (emptyBlocks > 0)
            {
                PutEmptyRun(table);
            }

            int zeros = index - next;
            for (; zeros > 15; zeros -= 16)
            {
                Put(AcTables + table, SixteenZeros, 0, 0);
            }

            PutValue(AcTables + table, zeros, block[zigzag[index]]);
            next = index + 1;
        }

        // Only a progressive scan may end many blocks with one symbol.
        if (next <= scan.Last && (++emptyBlocks == LongestEmptyRun || scan.First == 0))
        {
            PutEmptyRun(table);
        }
    }

    /// <summary>The scan's zigzag indices whose coefficients are not zero, found without a branch that noise would mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Nonzero(Span<short> block, int first)
    {
        int[] found = nonzero, order = zigzag;
        int count = 0;
        for (int index = first, last = scan.Last; index <= last; index++)
        {
            found[count] = index;
            count -= -(ushort)block[order[index]] >> 31;
        }

        return found.AsSpan(0, count);
    }

    private void PutEmptyRun(int table)
    {
        int size = BitLength(emptyBlocks) - 1;
        Put(AcTables + table, size << 4, emptyBlocks, size);
        emptyBlocks = 0;
    }

    private void EndInterval(byte[] marker)
    {
        if (emptyBlocks > 0)
        {
            PutEmptyRun(0);
        }

        previousDc.AsSpan().Clear();
        if (codes is not null)
        {
            PutBits(0x7F, 7);
            Flush();
            output.Append(marker);
            held = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PutValue(int table, int zeros, int value)
    {
        int sign = value >> 31, size = BitLength((value ^ sign) - sign);
        Put(table, (zeros << 4) | size, value + sign, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int table, int symbol, int extra, int extraBits)
    {
        if (codes is null)
        {
            counts[(256 * table) + symbol]++;
            return;
        }

        (int code, int length) = codes[(256 * table) + symbol];
        PutBits((uint)((code << extraBits) | (extra & ((1 << extraBits) - 1))), length + extraBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PutBits(uint value, int count)
    {
        bits = (bits << count) | value;
        held += count;
        if (held >= 32)
        {
            Drain();
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Drain()
    {
        for (; held >= 8; held -= 8)
        {
            // A zero after 0xFF tells data from a marker.
            byte next = buffer[buffered] = (byte)(bits >> (held - 8));
            buffer[buffered + 1] = 0;
            buffered += next == 0xFF ? 2 : 1;
        }

        if (buffered > buffer.Length - 32)
        {
            output.Write(buffer, 0, buffered);
            buffered = 0;
        }
    }
}
