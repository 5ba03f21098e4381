namespace ImpulseDenoise.Codecs;

/// <summary>A file format that can be read and written.</summary>
public enum ImageFormat
{
    /// <summary>Portable Network Graphics.</summary>
    Png,

    /// <summary>JPEG, which is always lossy.</summary>
    Jpeg,

    /// <summary>Tagged Image File Format.</summary>
    Tiff,

    /// <summary>Windows bitmap.</summary>
    Bmp,

    /// <summary>Graphics Interchange Format.</summary>
    Gif,

    /// <summary>WebP, lossless or lossy.</summary>
    WebP,

    /// <summary>Truevision TGA.</summary>
    Tga,

    /// <summary>Netpbm bilevel.</summary>
    Pbm,

    /// <summary>Netpbm grey.</summary>
    Pgm,

    /// <summary>Netpbm colour.</summary>
    Ppm,

    /// <summary>Portable Document Format. Each picture inside is a page.</summary>
    Pdf,

    /// <summary>Flexible Image Transport System. Each plane of each image is a page.</summary>
    Fits,

    /// <summary>Digital Negative, a camera's raw mosaic. Only an image that was read from one can be written as one.</summary>
    Dng,
}
