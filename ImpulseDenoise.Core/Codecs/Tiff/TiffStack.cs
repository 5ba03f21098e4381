using System.Globalization;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>Stacks that list only their first plane, as ImageJ and tifffile write large ones. The others follow it directly.</summary>
internal static class TiffStack
{
    /// <summary>The page, and any planes that its description promises and that lie in the free space after it.</summary>
    public static (long Planes, long PlaneBytes) Measure(TiffLayout layout, bool isOnlyPage, Stream stream, ByteLedger directories)
    {
        long planes = layout is { Compression: Compression.None, IsTiled: false, IsLegacy: false } ? Promised(layout, isOnlyPage) : 1;
        if (planes <= 1)
        {
            return (1, 0);
        }

        ByteRange[] strips = TiffPlaces.Of(layout, stream);
        long end = strips[^1].End, planeBytes = end - strips[0].Start;
        if (planeBytes <= 0 || strips.Skip(1).Where((strip, i) => strip.Start != strips[i].End).Any())
        {
            return (1, 0);
        }

        long limit = directories.Claims.Where(claim => claim.End > end).Select(claim => claim.Start).Append(stream.Length).Min();
        long present = 1 + (Math.Max(0, limit - end) / planeBytes);
        if (present >= planes)
        {
            return (planes, planeBytes);
        }

        // A single plane is one that was taken out of its stack, along with the description.
        return present > 1 && limit == stream.Length ? throw Faults.CutShort() : (1, 0);
    }

    private static long Promised(TiffLayout layout, bool isOnlyPage)
    {
        string description = layout.Tags.Text(Tag.Description);
        if (description.StartsWith("ImageJ=", StringComparison.Ordinal))
        {
            return isOnlyPage ? (long)Product(description + "\n", "\nimages=", '\n') : 1;
        }

        string compact = description.Replace(" ", "");
        if (!isOnlyPage && !compact.Contains("\"truncated\":true"))
        {
            return 1;
        }

        double samples = Math.Max(Product(compact, "\"shape\":[", ']'), Product(compact, "shape=(", ')'));
        return (long)(samples / layout.Width / layout.Height / layout.Samples);
    }

    /// <summary>The product of the numbers between the two marks; 0 if there are none.</summary>
    private static double Product(string text, string opening, char closing)
    {
        const double MoreThanAnyFile = 1e18;
        int start = text.IndexOf(opening, StringComparison.Ordinal), end = start < 0 ? -1 : text.IndexOf(closing, start + opening.Length);
        if (end < 0)
        {
            return 0;
        }

        double product = 1;
        foreach (string factor in text.Substring(start + opening.Length, end - start - opening.Length).Split(','))
        {
            product *= uint.TryParse(factor, NumberStyles.Integer, CultureInfo.InvariantCulture, out uint number) ? number : 0;
            product = Math.Min(product, MoreThanAnyFile);
        }

        return product;
    }
}
