using System.Globalization;
using System.Text.RegularExpressions;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>Sorts the images of one file into those that are taken as pictures and those that are passed over.</summary>
internal sealed class FitsSelection(IReadOnlyList<string> askedFor)
{
    /// <summary>The most arrays of one kind that a warning names.</summary>
    private const int MostNamed = 8;

    private readonly List<FitsUnit> pictures = [];
    private readonly List<(FitsUnit Unit, string Reason)> passedOver = [];

    public IReadOnlyList<FitsUnit> Pictures => pictures;

    public IEnumerable<FitsUnit> PassedOver => passedOver.Select(image => image.Unit);

    /// <summary>One warning, or none if every image was taken.</summary>
    public IReadOnlyList<string> Notes => passedOver.Count == 0 ? [] :
    [
        "Passed over what is not known to be a picture: "
        + string.Join("; ", passedOver.GroupBy(image => image.Reason, image => image.Unit).Select(kind => $"{List(kind)} ({kind.Key})"))
        + ". To take an array as a picture, give its name or number to -FitsExtension.",
    ];

    /// <summary>Returns whether the image is taken.</summary>
    public bool Consider(FitsUnit image, FitsUnit primary)
    {
        if (!askedFor.Any(request => IsAskedFor(image, request)) && FitsContents.WhyNoPicture(image, primary) is string reason)
        {
            passedOver.Add((image, reason));
            return false;
        }

        pictures.Add(image);
        return true;
    }

    private static bool IsAskedFor(FitsUnit image, string request)
    {
        request = request.Trim().ToUpperInvariant();
        string pattern = "^" + Regex.Escape(request).Replace(@"\*", ".*").Replace(@"\?", ".") + "$";
        return request == image.Number.ToString(CultureInfo.InvariantCulture)
            || (image.IsPrimary && request is "0" or "PRIMARY")
            || (request.Length > 0 && Regex.IsMatch(image.Name, pattern));
    }

    private static string List(IEnumerable<FitsUnit> images)
    {
        int unnamed = images.Count() - MostNamed;
        return string.Join(", ", images.Take(MostNamed).Select(Label)) + (unnamed > 0 ? $" and {unnamed} more" : "");
    }

    private static string Label(FitsUnit image) => (image.Number == 0 ? "the primary array 0" : $"extension {image.Number}")
        + (image.Name.Length > 0 ? $" '{Faults.Printable(image.Name)}'" : "");
}
