namespace ImpulseDenoise.Codecs.Pnm;

/// <summary>A Netpbm header. <paramref name="Kind"/> is the number after the P.</summary>
internal sealed record PnmContainer(int Kind, int Width, int Height, int Maximum, IReadOnlyList<byte[]> Comments) : Container
{
    /// <summary>Whether samples are written as text.</summary>
    public bool IsPlain => Kind <= 3;

    public bool IsBilevel => Kind % 3 == 1;

    public int Channels => Kind % 3 == 0 ? 3 : 1;

    public int StoredBits => this switch
    {
        { IsBilevel: true } => 1,
        { Maximum: > byte.MaxValue } => 16,
        _ => 8,
    };

    /// <summary>Whatever follows the last picture, unless it is white space.</summary>
    public byte[] Trailer { get; init; } = [];

    public override Metadata Describe() => Metadata.None
        .WithText(Metadata.CommentKey, string.Join("\n", Comments.Select(comment => comment.Text().Trim())))
        .WithTrailer(Trailer);
}
