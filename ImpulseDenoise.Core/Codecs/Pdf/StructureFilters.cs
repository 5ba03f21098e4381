using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>The filters with which PdfPig unpacks cross-reference and object streams. Its own would inflate without a limit.</summary>
internal sealed class StructureFilters : IFilterProvider, IFilter
{
    /// <summary>The most objects that the format's architectural limits allow.</summary>
    private const int MostObjects = 8_388_607;

    public bool IsSupported => true;

    public IReadOnlyList<IFilter> GetFilters(DictionaryToken dictionary)
    {
        // PdfPig makes a list of every object number that a cross-reference stream claims, whatever its length.
        double claimed = dictionary.Entry("Index") is ArrayToken index
            ? index.Data.OfType<NumericToken>().Where((_, at) => at % 2 == 1).Sum(count => Math.Abs(count.Data))
            : (dictionary.Entry("Size") as NumericToken)?.Data ?? 0;
        double row = (dictionary.Entry("W") as ArrayToken)?.Data.OfType<NumericToken>().Sum(width => Math.Abs(width.Data)) ?? 0;
        Faults.Require(claimed <= MostObjects && row <= 3 * sizeof(long), "its cross-reference stream is invalid");
        return Bounded(DefaultFilterProvider.Instance.GetFilters(dictionary));
    }

    public IReadOnlyList<IFilter> GetNamedFilters(IReadOnlyList<NameToken> names) =>
        Bounded(DefaultFilterProvider.Instance.GetNamedFilters(names));

    public IReadOnlyList<IFilter> GetAllFilters() => Bounded(DefaultFilterProvider.Instance.GetAllFilters());

    public Memory<byte> Decode(Memory<byte> input, DictionaryToken streamDictionary, IFilterProvider filterProvider, int filterIndex)
    {
        DictionaryToken parameters = DecodeParameterResolver.GetFilterParameters(streamDictionary, filterIndex);
        return new PdfFilter(PdfFilter.Flate, parameters).Undo(input.ToArray(), PdfFilter.LongestStructure);
    }

    private IFilter[] Bounded(IEnumerable<IFilter> filters) => [.. filters.Select(filter => filter is FlateFilter ? this : filter)];
}
