namespace ImpulseDenoise.Codecs;

/// <summary>Signatures over a picture, which no change of its pixels can leave valid.</summary>
internal static class Signatures
{
    public const string Warning = "The file's C2PA manifest or other signature covers the old pixels, and no longer validates.";

    /// <summary>Whether XMP or a text links to a manifest that is kept elsewhere, or holds a SEAL record.</summary>
    public static bool AreNamedIn(byte[]? text) => text is not null && (text.Includes("dcterms:provenance"u8) || text.Includes("<seal "u8));
}
