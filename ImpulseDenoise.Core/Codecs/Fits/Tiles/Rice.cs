using System.Runtime.CompilerServices;

namespace ImpulseDenoise.Codecs.Fits.Tiles;

/// <summary>
/// The Rice coding of FITS tiles. After the first number, each is given as its difference from the one before, folded so that it is not
/// negative. A block of differences starts with how many of their low bits are written out; the rest of each is counted in zeros.
/// </summary>
/// <param name="numberBytes">The size of a number: 1, 2 or 4.</param>
/// <param name="blockLength">How many numbers make a block.</param>
internal sealed class Rice(int numberBytes, int blockLength)
{
    /// <summary>The code of a block whose differences are all 0. Any other code is one more than the count of low bits.</summary>
    private const int ConstantBlock = 0;

    private readonly int numberBits = 8 * numberBytes;
    private readonly int codeBits = numberBytes switch { 1 => 3, 2 => 4, _ => 5 };

    /// <summary>The code of a block whose differences are written out whole.</summary>
    private readonly int verbatimBlock = numberBytes switch { 1 => 7, 2 => 15, _ => 26 };

    /// <summary>Returns the numbers, big-endian.</summary>
    [MethodImpl(Jit.Hot)]
    public byte[] Decode(byte[] coded, int count)
    {
        var numbers = new byte[count * numberBytes];
        var bits = new BitReader(coded);
        uint number = bits.Read(numberBits);
        for (int index = 0; index < count;)
        {
            int code = (int)bits.Read(codeBits);
            Faults.Require(code <= verbatimBlock, "a Rice-coded tile has an invalid block");
            for (int end = index + Math.Min(blockLength, count - index); index < end; index++)
            {
                if (code != ConstantBlock)
                {
                    uint folded = code == verbatimBlock ? bits.Read(numberBits) : (bits.ReadZeros() << (code - 1)) | bits.Read(code - 1);
                    number += (folded & 1) == 0 ? folded >> 1 : ~(folded >> 1);
                }

                numbers.Put(index * numberBytes, numberBytes, number, bigEndian: true);
            }
        }

        return numbers;
    }

    [MethodImpl(Jit.Hot)]
    public byte[] Encode(byte[] numbers)
    {
        int count = numbers.Length / numberBytes;
        var bits = new BitWriter();
        var differences = new uint[Math.Min(blockLength, count)];
        uint previous = (uint)numbers.Number(0, numberBytes, bigEndian: true);
        bits.Write(previous, numberBits);
        for (int first = 0; first < count; first += differences.Length)
        {
            Span<uint> block = differences.AsSpan(0, Math.Min(differences.Length, count - first));
            for (int index = 0; index < block.Length; index++)
            {
                // A difference wraps around at the size of a number.
                uint number = (uint)numbers.Number((first + index) * numberBytes, numberBytes, bigEndian: true);
                int difference = (int)(number - previous) << (32 - numberBits) >> (32 - numberBits);
                block[index] = (uint)((difference << 1) ^ (difference >> 31));
                previous = number;
            }

            WriteBlock(bits, block);
        }

        return bits.ToArray();
    }

    [MethodImpl(Jit.Hot)]
    private void WriteBlock(BitWriter bits, ReadOnlySpan<uint> block)
    {
        int code = ShortestCode(block);
        bits.Write((uint)code, codeBits);
        foreach (uint folded in code == ConstantBlock ? [] : block)
        {
            if (code == verbatimBlock)
            {
                bits.Write(folded, numberBits);
                continue;
            }

            bits.WriteZeros((int)(folded >> (code - 1)));
            bits.Write(1, 1);
            bits.Write(folded, code - 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private int ShortestCode(ReadOnlySpan<uint> block)
    {
        (int best, long leastBits) = (verbatimBlock, (long)block.Length * numberBits);
        for (int code = 1; code < verbatimBlock && (long)code * block.Length < leastBits; code++)
        {
            long zeros = 0;
            foreach (uint folded in block)
            {
                zeros += folded >> (code - 1);
            }

            if (code == 1 && zeros == 0)
            {
                return ConstantBlock;
            }

            long length = zeros + ((long)code * block.Length);
            (best, leastBits) = length < leastBits ? (code, length) : (best, leastBits);
        }

        return best;
    }
}
