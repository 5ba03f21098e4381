namespace ImpulseDenoise.Auto.Scans;

/// <summary>Where on a page a mark lies.</summary>
internal enum Zone
{
    /// <summary>Within two letters of print.</summary>
    Text,

    /// <summary>Further off, but in line with print, where leaders and the dashes of a table are.</summary>
    Blank,

    /// <summary>Out of line with the print, across or down.</summary>
    Margin,
}
