namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>The TIFF tags that the codec acts on. All others are carried as they are.</summary>
internal static class Tag
{
    public const int SubfileType = 254, OldSubfileType = 255, Width = 256, Height = 257, BitsPerSample = 258, Compression = 259, Photometric = 262;
    public const int FillOrder = 266, DocumentName = 269, Description = 270, Make = 271, Model = 272, StripOffsets = 273, Orientation = 274;
    public const int SamplesPerPixel = 277, RowsPerStrip = 278, StripByteCounts = 279, MinSampleValue = 280, MaxSampleValue = 281;
    public const int XResolution = 282, YResolution = 283, PlanarConfiguration = 284, PageName = 285, FreeOffsets = 288, FreeByteCounts = 289;
    public const int T4Options = 292, T6Options = 293, ResolutionUnit = 296, PageNumber = 297, Software = 305, DateTime = 306, Artist = 315;
    public const int Predictor = 317, ColorMap = 320, TileWidth = 322, TileHeight = 323, TileOffsets = 324, TileByteCounts = 325;
    public const int SubDirectories = 330, InkSet = 332, ExtraSamples = 338, SampleFormat = 339, SMinSampleValue = 340, SMaxSampleValue = 341;
    public const int JpegTables = 347, GlobalParameters = 400, OldJpegProcess = 512, OldJpegOffset = 513, OldJpegLength = 514, OldJpegAcTables = 521;
    public const int YCbCrCoefficients = 529, YCbCrSubsampling = 530, YCbCrPositioning = 531, ReferenceBlackWhite = 532, Xmp = 700;
    public const int ImageDepth = 32997, Copyright = 33432, MetaMorphPlanes = 33629, Iptc = 33723, Photoshop = 34377, ZeissLsm = 34412;
    public const int ExposureTime = 33434, Iso = 34855;
    public const int Exif = 34665, Icc = 34675, Gps = 34853, MakerNote = 37500, PhotoshopLayers = 37724, Interoperability = 40965, DngVersion = 50706, Cr2Slices = 50752;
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
