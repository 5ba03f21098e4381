namespace ImpulseDenoise.Codecs.Fits;

/// <summary>The DATAMIN and DATAMAX cards.</summary>
internal static class FitsExtremes
{
    /// <summary>How far a card may be from the value that it was printed from, as a share of that.</summary>
    private const double PrintingError = 1e-4;

    /// <summary>Renews whichever of the two cards a header has, for a repaired copy of the array.</summary>
    public static FitsHeader Renew(FitsHeader header, FitsSamples samples, byte[] repaired)
    {
        if (!header.Has("DATAMIN") && !header.Has("DATAMAX"))
        {
            return header;
        }

        (double Least, double Most) before = samples.Extremes(), after = samples.Extremes(repaired);
        header = Renew(header, "DATAMIN", before.Least, after.Least);
        return Renew(header, "DATAMAX", before.Most, after.Most);
    }

    /// <summary>Cameras also use the cards for the sensor's range. One that was not the extreme stays, unless a repair passes it.</summary>
    private static FitsHeader Renew(FitsHeader header, string keyword, double before, double after)
    {
        if (before == after || double.IsInfinity(after) || header.RealOrNull(keyword) is not double stated)
        {
            return header;
        }

        bool wasExtreme = Math.Abs(stated - before) <= PrintingError * Math.Abs(before) || stated == Math.Round(before);
        bool isPassed = keyword == "DATAMAX" ? before <= stated && stated < after : after < stated && stated <= before;
        return wasExtreme || isPassed ? header.WithReal(keyword, after) : header;
    }
}
