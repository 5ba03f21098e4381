using System.Text.RegularExpressions;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Tells from the headers whether an array is a picture. In a mask, a spectrum or a map of counts, a lone value is data.</summary>
internal static class FitsContents
{
    /// <summary>An array with fewer rows or columns than this may be a stack of spectra.</summary>
    private const int FewRows = 32;

    /// <summary>It is one if its other side is at least this many times as long.</summary>
    private const int SpectrumElongation = 16;

    /// <summary>Words with which observatories name pictures, and the detectors that took them.</summary>
    private static readonly HashSet<string> PictureWords =
    [
        "SCI", "SCIENCE", "IMAGE", "IMG", "IM", "DATA", "PRIMARY", "RAW", "FRAME", "CCD", "CHIP", "AMP", "DET", "DETECTOR", "SEGMENT",
        "CAMERA", "MOD", "EXT", "EXTENSION", "R", "G", "B", "RED", "GREEN", "BLUE",
    ];

    /// <summary>Words that may stand beside those, as in WIN1.CHIP1.OUT1.</summary>
    private static readonly HashSet<string> NeutralWords = ["INT", "OUT", "WIN", "CAL", "HDU", "A", "C", "D"];

    /// <summary>Words with which they name quality, uncertainty, exposure and coordinate planes.</summary>
    private static readonly HashSet<string> AuxiliaryWords =
    [
        "DQ", "QUAL", "QUALITY", "MSK", "BPM", "PIXELDQ", "GROUPDQ", "FLAG", "FLAGS", "SEG", "SEGMAP", "SEGMENTATION",
        "ERR", "ERRS", "ERROR", "ERRORS", "VAR", "VARIANCE", "IVAR", "INVVAR", "UNC", "UNCERT", "UNCERTAINTY", "STAT",
        "SIG", "SIGMA", "STD", "STDEV", "STDDEV", "RMS", "NOISE", "WEIGHT", "WEIGHTS", "WHT", "WGT", "WMAP",
        "CON", "CTX", "CONTEXT", "COV", "COVERAGE", "SAMP", "TIME", "EXPMAP", "AREA", "WAVE", "WAVELENGTH", "WCSDVARR", "IMARR",
    ];

    /// <summary>The cards that name an array.</summary>
    private static readonly string[] NameCards = ["EXTNAME", "EXTTYPE", "HDUCLAS2"];

    /// <summary>The cards that say what sort of product a file is. Only a whole value counts, since OBJECT is free text.</summary>
    private static readonly string[] ProductCards = ["IMAGETYP", "OBSTYPE", "FILETYPE", "PRODTYPE", "CONTENT", "BTYPE", "OBJECT"];

    /// <summary>Values of those cards, in their letters alone.</summary>
    private static readonly HashSet<string> AuxiliaryProducts =
    [
        "MASK", "BPM", "BADPIX", "BADPIXELS", "BADPIXELMASK", "BADPIXELMAP", "PIXELMASK", "DQMASK", "FLAGS", "FLAGMAP", "SEGMENTATION",
        "WEIGHT", "WEIGHTMAP", "WTMAP", "VARIANCE", "UNCERTAINTY", "EXPMAP", "EXPOSUREMAP",
    ];

    /// <summary>How CTYPE begins for an axis of wavelength, frequency, energy or velocity, in the standard and in IRAF.</summary>
    private static readonly string[] SpectralAxes =
        ["WAVE", "AWAV", "WAVN", "FREQ", "ENER", "VELO", "VRAD", "VOPT", "ZOPT", "BETA", "FELO", "LAMBDA", "MULTISPE"];

    private static readonly HashSet<string> SpectralUnits =
        ["ANGSTROM", "ANGSTROMS", "NM", "HZ", "KHZ", "MHZ", "GHZ", "EV", "KEV", "MEV", "GEV", "TEV", "M/S", "KM/S"];

    /// <summary>Telescopes that record single photons, whose images are histograms of those.</summary>
    private static readonly HashSet<string> EventTelescopes =
    [
        "CHANDRA", "AXAF", "XMM", "ROSAT", "EINSTEIN", "ASCA", "SUZAKU", "SWIFT", "NUSTAR", "EROSITA", "IXPE", "XRISM", "HITOMI",
        "INTEGRAL", "GLAST", "FERMI", "CGRO", "RHESSI", "HESS", "VERITAS", "MAGIC", "CTA",
    ];

    /// <summary>BUNIT of an exposure map, in its letters alone: seconds, or an area times seconds.</summary>
    private static readonly HashSet<string> ExposureUnits = ["S", "SEC", "SECOND", "SECONDS", "CMS", "MS", "SCM"];

    /// <summary>Null for a picture. Otherwise what the array is, worded to stand in brackets after its name.</summary>
    public static string? WhyNoPicture(FitsUnit unit, FitsUnit primary)
    {
        // A primary header without data speaks for its extensions.
        FitsHeader own = unit.Header;
        FitsHeader[] headers = primary.DataLength == 0 ? [own, primary.Header] : [own];
        return unit switch
        {
            _ when NameCards.SelectMany(card => WordsOf(own.Text(card))).Any(IsAuxiliaryWord) || headers.Any(IsAuxiliaryProduct) =>
                "masks, uncertainties or the like",
            _ when IsExposure(own) => "a map of exposure",
            _ when headers.Any(CountsEvents) => "a map of event counts",
            _ when IsSpectral(unit) => "spectra",
            _ when unit.IsPrimary || IsNamedAsPicture(unit) => null,
            _ => "not named as science",
        };
    }

    private static string[] WordsOf(string text) => [.. Regex.Split(text, "[^A-Z]+").Where(word => word.Length > 0)];

    private static string LettersOf(string text) => string.Concat(WordsOf(text));

    private static bool IsAuxiliaryWord(string word) => AuxiliaryWords.Contains(word)
        || word.Contains("MASK") || word.StartsWith("BADPIX", StringComparison.Ordinal);

    private static bool IsAuxiliaryProduct(FitsHeader header) =>
        ProductCards.Any(card => AuxiliaryProducts.Contains(LettersOf(header.Text(card))));

    private static bool IsExposure(FitsHeader header)
    {
        // A speed or a rate is not a time.
        string unit = header.Text("BUNIT").Replace("COUNT/PHOTON", "");
        bool isTime = unit.IndexOfAny(['/', '-']) < 0 && ExposureUnits.Contains(LettersOf(unit));
        return isTime || header.Text("HDUCLAS2") == "EXPOSURE";
    }

    /// <summary>Cameras write counts in BUNIT too, so that says nothing. DSTYP1 records which events were binned.</summary>
    private static bool CountsEvents(FitsHeader header) => header.Has("DSTYP1")
        || header.Text("HDUCLASS") is "OGIP" or "ASC" or "GADF"
        || WordsOf(header.Text("TELESCOP")).Take(1).Any(EventTelescopes.Contains);

    private static bool IsSpectral(FitsUnit unit)
    {
        FitsHeader header = unit.Header;
        long shorter = Math.Min(unit.Width, unit.Height), longer = Math.Max(unit.Width, unit.Height);

        // DC-FLAG is IRAF's mark of rows on a scale of wavelength, which is -1 before they are calibrated.
        return Enumerable.Range(1, unit.Axes.Count).Any(axis => unit.Axes[axis - 1] > 1 && IsSpectralAxis(header, axis))
            || header.Whole("DC-FLAG") >= 0
            || header.Text("WAT0_001") is "SYSTEM=MULTISPEC" or "SYSTEM=EQUISPEC"
            || header.Text("HDUCLAS1") == "SPECTRUM"
            || WordsOf(unit.Name).Any(word => word is "SPEC" or "SPECTRUM" or "SPECTRA")
            || (shorter < FewRows && longer / shorter >= SpectrumElongation);
    }

    private static bool IsSpectralAxis(FitsHeader header, int axis)
    {
        // A microscope measures all its axes in nanometres.
        string type = header.Text($"CTYPE{axis}"), unit = header.Text($"CUNIT{axis}");
        return SpectralAxes.Any(start => type.StartsWith(start, StringComparison.Ordinal))
            || (SpectralUnits.Contains(unit) && (unit != header.Text("CUNIT1") || unit != header.Text("CUNIT2")));
    }

    private static bool IsNamedAsPicture(FitsUnit unit)
    {
        // DECam names each detector by its position, as in N4 or S29.
        string[] words = WordsOf(unit.Name);
        return words.Length == 0
            || (words.Any(PictureWords.Contains) && words.All(word => PictureWords.Contains(word) || NeutralWords.Contains(word)))
            || unit.Header.Text("EXTTYPE") is "IMAGE" or "SCIENCE"
            || unit.Header.Text("HDUCLAS2") == "DATA"
            || unit.Name == unit.Header.Text("DETPOS");
    }
}
