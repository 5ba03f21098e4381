namespace ImpulseDenoise.Codecs;

internal readonly record struct ByteRange(long Start, long Length)
{
    public long End => Start + Length;
}

/// <summary>Bytes of a file, and where they were.</summary>
internal sealed record FilePiece(long Start, byte[] Data)
{
    public long End => Start + Data.Length;

    public static FilePiece Read(Stream stream, ByteRange range) => new(range.Start, stream.ReadAt(range.Start, range.Length));
}

/// <summary>The ranges of a file that a reader has understood, so that it can ask what is left over.</summary>
internal sealed class ByteLedger(params IEnumerable<ByteRange> initial)
{
    private readonly List<ByteRange> claims = [.. initial];

    public IReadOnlyList<ByteRange> Claims => claims;

    /// <summary>Claims may come in any order, and overlap.</summary>
    public void Claim(long start, long length) => claims.Add(new(start, length));

    /// <summary>The gaps between the claims in a file of this length, in order.</summary>
    public List<ByteRange> Unclaimed(long length)
    {
        List<ByteRange> gaps = [];
        long reached = 0;
        foreach (ByteRange claim in claims.Where(claim => claim.Length > 0 && claim.Start < length).OrderBy(claim => claim.Start))
        {
            if (claim.Start > reached)
            {
                gaps.Add(new(reached, claim.Start - reached));
            }

            reached = Math.Max(reached, claim.End);
        }

        if (reached < length)
        {
            gaps.Add(new(reached, length - reached));
        }

        return gaps;
    }
}
