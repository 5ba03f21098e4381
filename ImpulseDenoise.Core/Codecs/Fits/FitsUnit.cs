using System.Text.RegularExpressions;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>One header and its data: where they lie in the file, and what they hold.</summary>
internal sealed class FitsUnit
{
    private const int MostAxes = 999;

    /// <summary>Words that observatories use to name quality, uncertainty, exposure and coordinate planes.</summary>
    private static readonly HashSet<string> AuxiliaryWords =
    [
        "DQ", "QUAL", "QUALITY", "MASK", "MSK", "BPM", "BADPIX", "CRMASK", "PIXELDQ", "GROUPDQ", "FLAG", "FLAGS", "SEG", "SEGMAP",
        "ERR", "ERRS", "ERROR", "ERRORS", "VAR", "VARIANCE", "IVAR", "INVVAR", "UNC", "UNCERT", "UNCERTAINTY", "STAT",
        "SIG", "SIGMA", "STD", "STDEV", "STDDEV", "RMS", "NOISE", "WEIGHT", "WEIGHTS", "WHT", "WGT", "WMAP",
        "CON", "CTX", "CONTEXT", "COV", "COVERAGE", "SAMP", "TIME", "EXPMAP", "AREA", "WAVE", "WAVELENGTH", "WCSDVARR", "IMARR",
    ];

    private readonly long[] axes;

    /// <summary>Reads the header at the stream's position, and moves to where the next would be.</summary>
    public FitsUnit(Stream stream)
    {
        Start = stream.Position;
        Header = FitsHeader.Read(stream);
        DataStart = stream.Position;
        long? bitpix = Header.Whole("BITPIX");
        Faults.Require(bitpix is 8 or 16 or 32 or 64 or -32 or -64, "a header has no valid BITPIX card");
        Faults.Require(Header.Count("NAXIS") <= MostAxes, "a header has no valid NAXIS card");
        Bitpix = (int)bitpix!.Value;
        axes = [.. Enumerable.Range(1, (int)Header.Count("NAXIS")).Select(axis => Header.Count($"NAXIS{axis}"))];

        // Random groups, a kind of table, are marked by a first axis of no length.
        bool isGroups = Start == 0 && axes is [0, ..] && Header.Text("GROUPS") == "T";
        double values = axes.Length == 0 ? 0 : Product(axes.Skip(isGroups ? 1 : 0));
        if (Start > 0 || isGroups)
        {
            values = (values + Header.Count("PCOUNT", 0)) * Header.Count("GCOUNT", 1);
        }

        DataLength = (long)Math.Min(values * SampleBytes, long.MaxValue / 2);
        stream.Position = Math.Min(End, stream.Length);
    }

    public FitsHeader Header { get; }

    public long Start { get; }

    public long DataStart { get; }

    public long DataLength { get; }

    public long End => DataStart + FitsHeader.Padded(DataLength);

    public int Bitpix { get; }

    public int SampleBytes => Math.Abs(Bitpix) / 8;

    public long Width => axes[0];

    public long Height => axes[1];

    public long Planes => (long)Math.Min(Product(axes.Skip(2)), int.MaxValue);

    /// <summary>A single row or column is a spectrum, whose peaks are its content.</summary>
    public bool IsImage => (Start == 0 || Header.Text("XTENSION") is "IMAGE" or "IUEIMAGE") && axes is [> 1, > 1, ..] && DataLength > 0;

    public bool IsTileCompressed => Header.Text("ZIMAGE") == "T";

    public bool IsAuxiliary => Regex.Split($"{Header.Text("EXTNAME")} {Header.Text("EXTTYPE")} {Header.Text("HDUCLAS2")}", "[^A-Z]+")
        .Any(AuxiliaryWords.Contains);

    /// <summary>Three planes are as often three wavelengths or moments, so they are colours only where the header says so.</summary>
    public bool IsRgb => axes is [_, _, 3]
        && (Header.Text("CTYPE3") == "RGB" || Header.Text("COLORSPC") == "RGB" || Header.Text("CSPACE") == "RGB");

    private static double Product(IEnumerable<long> lengths) =>
        lengths.Aggregate(1.0, (product, length) => Math.Min(product * length, long.MaxValue));
}
