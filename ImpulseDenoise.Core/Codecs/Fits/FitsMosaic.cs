namespace ImpulseDenoise.Codecs.Fits;

/// <summary>The cards with which capture programs say that a frame is a colour camera's mosaic.</summary>
internal static class FitsMosaic
{
    /// <summary>The letters that a pattern is spelled with.</summary>
    private const string Filters = "RGBCMYW";

    /// <summary>
    /// Whether the image is a 2x2 mosaic. Each of the four sites is repaired from its own kind alone, so neither the order of the
    /// colours nor the pattern's offsets change a repair.
    /// </summary>
    public static bool IsMosaic(FitsUnit image, FitsHeader primary)
    {
        // Programs leave the cards in after they have made three colour planes of the mosaic.
        if (image.Planes == 3)
        {
            return false;
        }

        FitsHeader HeaderWith(string keyword) => image.Header.Has(keyword) ? image.Header : primary;
        string pattern = HeaderWith("BAYERPAT").Text("BAYERPAT"), colorType = HeaderWith("COLORTYP").Text("COLORTYP");
        if (pattern is not ("" or "NONE" or "INVALID" or "MONO" or "F" or "FALSE"))
        {
            RequireTwoByTwo(pattern);
            return true;
        }

        // COLORTYP spells a pattern, or numbers it, with 0 for a grey camera.
        if (IsSpelledOut(colorType) || IsXTrans(colorType))
        {
            RequireTwoByTwo(colorType);
            return true;
        }

        // Some programs write offsets of 0 for grey cameras too.
        bool IsSet(string keyword) => HeaderWith(keyword).Whole(keyword) > 0;
        bool hasOffset = IsSet("XBAYROFF") || IsSet("YBAYROFF") || IsSet("BAYOFFX") || IsSet("BAYOFFY");
        return IsSet("COLORTYP") || (hasOffset && pattern is "" or "INVALID" && colorType.Length == 0);
    }

    private static bool IsSpelledOut(string pattern) => pattern.Length >= 4 && pattern.All(Filters.Contains);

    private static bool IsXTrans(string pattern) => pattern.Contains("TRANS");

    private static void RequireTwoByTwo(string pattern)
    {
        int side = (int)Math.Sqrt(pattern.Length);
        bool RepeatsAt(int site) => pattern[site] == pattern[(site / side % 2 * side) + (site % side % 2)];
        bool isTwoByTwo = side * side == pattern.Length && side % 2 == 0 && Enumerable.Range(0, pattern.Length).All(RepeatsAt);
        if (IsXTrans(pattern) || (IsSpelledOut(pattern) && !isTwoByTwo))
        {
            string kind = IsXTrans(pattern) || side == 6 ? "An X-Trans (6x6) mosaic" : $"A mosaic with the pattern {pattern}";
            throw new ImageFileException(ImageFault.UnsupportedImage, $"{kind} is not supported. Only 2x2 patterns can be repaired.");
        }
    }
}
