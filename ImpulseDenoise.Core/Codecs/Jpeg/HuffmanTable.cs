using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>A canonical code, defined as in a DHT segment: how many codes have each length, then the symbols in order.</summary>
internal sealed class HuffmanTable(byte[] definition)
{
    public const int LongestCode = 16;

    private const int QuickBits = 10;

    private int[]? quick;
    private (int Symbol, int Code, int Length)[] longCodes = [];

    public byte[] Definition => definition;

    /// <summary>The shortest code for these counts of symbols, by package-merge.</summary>
    public static HuffmanTable Optimal(long[] counts)
    {
        // A symbol that never occurs takes the code of all ones, which JPEG forbids.
        int[] symbols = [.. Enumerable.Range(0, counts.Length).Where(symbol => counts[symbol] > 0).OrderBy(symbol => counts[symbol])];
        (long Weight, bool IsLeaf)[] leaves = [(0, true), .. symbols.Select(symbol => (counts[symbol], true))];
        var levels = new Stack<(long Weight, bool IsLeaf)[]>([leaves]);
        while (levels.Count < LongestCode)
        {
            (long Weight, bool IsLeaf)[] below = levels.Peek();
            IEnumerable<(long Weight, bool IsLeaf)> packages = Enumerable.Range(0, below.Length / 2)
                .Select(i => (below[2 * i].Weight + below[(2 * i) + 1].Weight, false));
            levels.Push([.. leaves.Concat(packages).OrderBy(item => item.Weight)]);
        }

        var lengths = new int[leaves.Length];
        for (int taken = (2 * leaves.Length) - 2; taken > 0;)
        {
            int takenLeaves = levels.Pop().Take(taken).Count(item => item.IsLeaf);
            for (int leaf = 0; leaf < takenLeaves; leaf++)
            {
                lengths[leaf]++;
            }

            taken = 2 * (taken - takenLeaves);
        }

        IEnumerable<byte> perLength = Enumerable.Range(1, LongestCode)
            .Select(length => (byte)lengths.Skip(1).Count(other => other == length));
        return new([.. perLength, .. Enumerable.Reverse(symbols).Select(symbol => (byte)symbol)]);
    }

    public bool IsLike(HuffmanTable other) => definition.AsSpan().SequenceEqual(other.Definition);

    public IEnumerable<(int Symbol, int Code, int Length)> Codes()
    {
        for (int length = 1, code = 0, at = LongestCode; length <= LongestCode; length++, code *= 2)
        {
            for (int i = 0; i < definition[length - 1]; i++)
            {
                Faults.Require(code < 1 << length, "a Huffman table is invalid");
                yield return (definition[at++], code++, length);
            }
        }
    }

    /// <summary>The symbol whose code begins these 16 bits, plus 256 times the code's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int window) => quick?[window >> (LongestCode - QuickBits)] is > 0 and int found ? found : Search(window);

    private int Search(int window)
    {
        if (quick is null)
        {
            var table = new int[1 << QuickBits];
            foreach ((int symbol, int code, int length) in Codes().Where(entry => entry.Length <= QuickBits))
            {
                table.AsSpan(code << (QuickBits - length), 1 << (QuickBits - length)).Fill((length << 8) | symbol);
            }

            // The lookup table is published last, because two threads may be writing one image.
            longCodes = [.. Codes().Where(entry => entry.Length > QuickBits)];
            Volatile.Write(ref quick, table);
            return Find(window);
        }

        foreach ((int symbol, int code, int length) in longCodes)
        {
            if (window >> (LongestCode - length) == code)
            {
                return (length << 8) | symbol;
            }
        }

        throw Faults.Damaged("its JPEG data has an invalid code");
    }
}
