namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>One pass over some components: from a first to a last coefficient of each block, in zigzag order.</summary>
internal sealed record JpegScan(int[] Components, int First, int Last, int RestartInterval)
{
    /// <summary>The row-order position of each coefficient, along diagonals that alternate in direction.</summary>
    public static int[] Zigzag { get; } =
        [.. Enumerable.Range(0, 64).OrderBy(at => (at / 8) + (at % 8)).ThenBy(at => ((at / 8) + at) % 2 == 1 ? at / 8 : at % 8)];

    /// <summary>The lowest bit that the scan gives.</summary>
    public int LowBit { get; init; }

    /// <summary>Whether the scan adds one bit to coefficients that an earlier one began.</summary>
    public bool Refines { get; init; }

    /// <summary>The Huffman tables of each of the scan's components.</summary>
    public (HuffmanTable? Dc, HuffmanTable? Ac)[] Tables { get; init; } = [];

    /// <summary>Where the coded data starts.</summary>
    public long Offset { get; init; }

    /// <summary>Where the next segment starts.</summary>
    public long End { get; init; }

    /// <summary>Whether a restart marker follows so many units, of all that the scan has.</summary>
    public bool RestartsAfter(int done, int all) => RestartInterval > 0 && done % RestartInterval == 0 && done < all;

    public byte RestartMarkerAfter(int done) => (byte)(JpegFile.FirstRestart + (((done / RestartInterval) - 1) % 8));
}

/// <summary>A place in a sequential scan, before a row of units, from which it can be decoded or coded anew.</summary>
/// <param name="Row">The row of units.</param>
/// <param name="Bit">Its first bit, counted from the start of the file.</param>
/// <param name="PreviousDc">What each component's first block is predicted from.</param>
internal readonly record struct ScanMark(int Row, long Bit, int[] PreviousDc);

/// <summary>The rows of units between two marks, and whether they must be coded anew.</summary>
internal readonly record struct Stretch(ScanMark Start, ScanMark End, bool IsRecoded);

/// <summary>One block of a scan's coding unit. <paramref name="Slot"/> counts the scan's components.</summary>
internal readonly record struct UnitBlock(int Slot, short[] Coefficients, int Offset, int AcrossStep, int DownStep)
{
    public Span<short> At(int across, int down) => Coefficients.AsSpan(Offset + (across * AcrossStep) + (down * DownStep), 64);
}
