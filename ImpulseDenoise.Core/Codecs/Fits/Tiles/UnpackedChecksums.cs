using System.Text.RegularExpressions;

namespace ImpulseDenoise.Codecs.Fits.Tiles;

/// <summary>The ZDATASUM and ZHECKSUM cards, which become DATASUM and CHECKSUM when the image is unpacked.</summary>
internal static class UnpackedChecksums
{
    /// <summary>The cards that are about the table and its coding.</summary>
    private const string TableCards = @"^(XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|TFIELDS|T(TYPE|FORM|UNIT)\d+|THEAP|CHECKSUM|DATASUM"
        + @"|ZIMAGE|ZCMPTYPE|ZQUANTIZ|ZDITHER0|ZBLANK|ZSCALE|ZZERO|Z(TILE|NAME|VAL)\d+)$";

    /// <summary>The image's own cards that are kept under a Z.</summary>
    private const string RenamedCards = @"^Z(SIMPLE|BITPIX|NAXIS\d*|[PG]COUNT|EXTEND|BLOCKED|DATASUM)$";

    /// <summary>Renews whichever of the two a header has. ZHECKSUM covers the header that funpack will make of this one.</summary>
    public static FitsHeader Renew(FitsHeader header, byte[] array)
    {
        FitsHeader renewed = FitsChecksum.Renew(Unpacked(header), array);
        return header.WithText("ZDATASUM", renewed.Text("DATASUM")).WithText("ZHECKSUM", renewed.ExactText("CHECKSUM"));
    }

    /// <summary>The cards of the unpacked image. Their order does not matter to a sum.</summary>
    private static FitsHeader Unpacked(FitsHeader header) => header.WithKeywords(keyword => keyword switch
    {
        "ZTENSION" => "XTENSION",
        "ZHECKSUM" => "CHECKSUM",
        "EXTNAME" when header.Text("EXTNAME") == FitsUnit.DefaultTiledName => null,
        _ when Regex.IsMatch(keyword, TableCards) => null,
        _ => Regex.IsMatch(keyword, RenamedCards) ? keyword.Substring(1) : keyword,
    });
}
