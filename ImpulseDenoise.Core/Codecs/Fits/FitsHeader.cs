using System.Globalization;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>The cards of one header before END, each as the 80 characters that the file has.</summary>
internal sealed class FitsHeader(IReadOnlyList<string> cards)
{
    public const int BlockLength = 2880;

    private const int CardLength = 80;
    private const int KeywordLength = 8;

    /// <summary>A value follows the keyword, an equals sign and a space.</summary>
    private const int ValueStart = 10;

    /// <summary>The field at whose right end a number stands.</summary>
    private const int NumberWidth = 20;

    /// <summary>Far more than any real header has. Without a bound, a small gzip file could unpack to gigabytes of cards.</summary>
    private const int MostCards = 200_000;

    private readonly ILookup<string, string> valued = cards.Where(card => card[KeywordLength] == '=').ToLookup(KeywordOf);

    /// <summary>With END and the padding after it.</summary>
    public long Length => Padded((cards.Count + 1L) * CardLength);

    /// <summary>The padding of the last block may be missing.</summary>
    public static FitsHeader Read(FitsSource source, long start)
    {
        var cards = new List<string>();
        string Next() => Bytes.Latin1.GetString(source.Read(start + ((long)cards.Count * CardLength), CardLength));
        for (string card = Next(); KeywordOf(card) != "END"; card = Next())
        {
            cards.Add(card);
            Faults.Require(cards.Count <= MostCards, "a header has no END card");
        }

        return new(cards);
    }

    public static long Padded(long length) => (length + BlockLength - 1) / BlockLength * BlockLength;

    /// <summary>A card with a number or a logical value.</summary>
    public static string Card(string keyword, IConvertible value) =>
        $"{keyword,-KeywordLength}= {value.ToString(CultureInfo.InvariantCulture),NumberWidth}".PadRight(CardLength);

    public static string TextCard(string keyword, string text) => $"{keyword,-KeywordLength}= '{text,-KeywordLength}'".PadRight(CardLength);

    public bool Has(string keyword) => valued.Contains(keyword);

    /// <summary>A value without its quotes and comment, in capitals; empty if there is none.</summary>
    public string Text(string keyword) => ExactText(keyword).ToUpperInvariant();

    /// <summary>The same, in its own case.</summary>
    public string ExactText(string keyword)
    {
        string field = valued[keyword].FirstOrDefault()?.Substring(KeywordLength + 1).TrimStart() ?? "";
        return (field is ['\'', ..] ? field.Split('\'')[1] : field.Split('/')[0]).Trim();
    }

    public long? Whole(string keyword) =>
        decimal.TryParse(Text(keyword), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && value is >= long.MinValue and <= long.MaxValue && value == decimal.Truncate(value) ? (long)value : null;

    public long Count(string keyword, long? otherwise = null) => (Has(keyword) ? Whole(keyword) : otherwise) is >= 0 and long count
        ? count
        : throw Faults.Damaged($"a header has no valid {keyword} card");

    public double Real(string keyword, double otherwise) =>
        Text(keyword).Length == 0 ? otherwise : RealOrNull(keyword) ?? throw Faults.Damaged($"a header has no valid {keyword} card");

    /// <summary>Fortran writes the exponent of a double with a D.</summary>
    public double? RealOrNull(string keyword) =>
        double.TryParse(Text(keyword).Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && Math.Abs(value) <= double.MaxValue ? value : null;

    public FitsHeader WithHistory(string text) => new([.. cards, Fit($"HISTORY {text}")]);

    /// <summary>Gives a keyword, if it is there, another string. The card keeps its place and its comment.</summary>
    public FitsHeader WithText(string keyword, string text) => WithValue(keyword, TextCard(keyword, text));

    public FitsHeader WithWhole(string keyword, long number) => WithValue(keyword, Card(keyword, number));

    /// <summary>A whole number is written with a point only if the old value had one.</summary>
    public FitsHeader WithReal(string keyword, double number)
    {
        string digits = number.ToString("R", CultureInfo.InvariantCulture);
        bool needsPoint = Text(keyword).Contains('.') && digits.IndexOfAny(['.', 'E']) < 0;
        return WithValue(keyword, Card(keyword, needsPoint ? digits + ".0" : digits));
    }

    /// <summary>Gives each card the keyword that a function has for its old one, or drops it where that is null.</summary>
    public FitsHeader WithKeywords(Func<string, string?> rename) => new([.. cards
        .Select(card => rename(KeywordOf(card)) is string keyword ? keyword.PadRight(KeywordLength) + card.Substring(KeywordLength) : null)
        .OfType<string>()]);

    public byte[] ToBytes()
    {
        string text = string.Concat(cards) + "END";
        return Bytes.Latin1.GetBytes(text.PadRight((int)Padded(text.Length)));
    }

    private static string KeywordOf(string card) => card.Substring(0, KeywordLength).TrimEnd(' ', '\0');

    private static string Fit(string card) => card.PadRight(CardLength).Substring(0, CardLength);

    private FitsHeader WithValue(string keyword, string bareCard) => new([.. cards.Select(card =>
    {
        if (KeywordOf(card) != keyword)
        {
            return card;
        }

        int comment = card.IndexOf('/', ValueStart);
        string value = bareCard.TrimEnd();
        return Fit(comment < 0 ? value : value.PadRight(comment - 1) + " " + card.Substring(comment));
    })]);
}
