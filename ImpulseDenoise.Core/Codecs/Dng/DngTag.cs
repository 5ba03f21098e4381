namespace ImpulseDenoise.Codecs.Dng;

/// <summary>The tags of DNG and TIFF/EP that the codec acts on.</summary>
internal static class DngTag
{
    public const int PatternSize = 33421;
    public const int Pattern = 33422;
    public const int UniqueCameraModel = 50708;
    public const int PatternLayout = 50711;
    public const int LinearizationTable = 50712;
    public const int PrivateData = 50740;
    public const int RawDataUniqueId = 50781;
    public const int ActiveArea = 50829;
    public const int RawImageDigest = 50972;
    public const int SubTileBlockSize = 50974;
    public const int RowInterleave = 50975;
    public const int NewRawImageDigest = 51111;
    public const int ColumnInterleave = 52547;
}

/// <summary>What a directory's SubfileType says that its image is.</summary>
internal enum DngImageKind
{
    Raw = 0,
    TransparencyMask = 4,

    /// <summary>Developed from the raw image, and shown in its place.</summary>
    Enhanced = 16,
}
