namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>A stream's bytes, and the dictionary entries that say how to read them.</summary>
internal sealed record CodedPicture(string Entries, byte[] Data)
{
    /// <summary>The keys of the old dictionary, besides those of its length and filters, that no longer hold.</summary>
    public IReadOnlyList<string> Outdates { get; init; } = [];
}
