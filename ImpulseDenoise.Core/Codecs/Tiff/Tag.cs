namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>The TIFF tags that the codec acts on. All others are carried as they are.</summary>
internal static class Tag
{
    public const int SubfileType = 254, OldSubfileType = 255, Width = 256, Height = 257, BitsPerSample = 258, Compression = 259;
    public const int Photometric = 262, FillOrder = 266, DocumentName = 269, Description = 270, Make = 271, Model = 272;
    public const int StripOffsets = 273, Orientation = 274, SamplesPerPixel = 277, RowsPerStrip = 278, StripByteCounts = 279;
    public const int MinSampleValue = 280, MaxSampleValue = 281, XResolution = 282, YResolution = 283, PlanarConfiguration = 284;
    public const int PageName = 285, FreeOffsets = 288, FreeByteCounts = 289, T4Options = 292, T6Options = 293, ResolutionUnit = 296;
    public const int PageNumber = 297, Software = 305, DateTime = 306, Artist = 315, Predictor = 317, ColorMap = 320;
    public const int TileWidth = 322, TileHeight = 323, TileOffsets = 324, TileByteCounts = 325, SubDirectories = 330, InkSet = 332;
    public const int ExtraSamples = 338, SampleFormat = 339, SMinSampleValue = 340, SMaxSampleValue = 341, JpegTables = 347;
    public const int GlobalParameters = 400, OldJpegProcess = 512, OldJpegOffset = 513, OldJpegLength = 514;
    public const int OldJpegQuantizationTables = 519, OldJpegDcTables = 520, OldJpegAcTables = 521;
    public const int YCbCrCoefficients = 529, ReferenceBlackWhite = 532, Xmp = 700;

    /// <summary>From here on tags are their makers' own.</summary>
    public const int FirstPrivate = 32768;

    public const int ImageDepth = 32997, Copyright = 33432, MetaMorphPlanes = 33629, Iptc = 33723, Photoshop = 34377, ZeissLsm = 34412;
    public const int Icc = 34675, PhotoshopLayers = 37724, DngVersion = 50706, Cr2Slices = 50752, C2paManifest = 52545;
    public const int ExposureTime = 33434, Exif = 34665, Gps = 34853, Iso = 34855, MakerNote = 37500, Interoperability = 40965;
    public const int GeoPixelScale = 33550, GeoTiePoints = 33922, GeoTransformation = 34264, GeoKeys = 34735, GeoTexts = 34737;
    public const int GdalMetadata = 42112, GdalNoData = 42113;
}

internal enum Compression
{
    None = 1,
    ModifiedHuffman = 2,
    Group3 = 3,
    Group4 = 4,
    Lzw = 5,
    OldJpeg = 6,
    Jpeg = 7,
    Deflate = 8,
    PackBits = 32773,
    OldDeflate = 32946,
    Zstandard = 50000,
}

internal enum Photometric
{
    MinIsWhite = 0,
    MinIsBlack = 1,
    Rgb = 2,
    Palette = 3,
    Mask = 4,
    Separated = 5,
    YCbCr = 6,
    CieLab = 8,
    IccLab = 9,
    ItuLab = 10,
    ColorFilterArray = 32803,
    LinearRaw = 34892,
}

internal enum SampleFormat
{
    Unsigned = 1,
    Signed = 2,
    Float = 3,
    Undefined = 4,
}
