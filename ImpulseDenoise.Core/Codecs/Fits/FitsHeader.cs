using System.Globalization;

namespace ImpulseDenoise.Codecs.Fits;

/// <summary>The cards of one header before END, each as the 80 characters that the file has.</summary>
internal sealed class FitsHeader(IReadOnlyList<string> cards)
{
    public const int BlockLength = 2880;

    private const int CardLength = 80, KeywordLength = 8, ValueStart = 10, NumberWidth = 20;

    private readonly ILookup<string, string> valued = cards.Where(card => card[KeywordLength] == '=').ToLookup(KeywordOf);

    /// <summary>Leaves the stream after the header's last block, which may lie past its end.</summary>
    public static FitsHeader Read(Stream stream)
    {
        var cards = new List<string>();
        for (string card; KeywordOf(card = Bytes.Latin1.GetString(stream.Next(CardLength))) != "END";)
        {
            cards.Add(card);
        }

        stream.Position = Padded(stream.Position);
        return new(cards);
    }

    public static long Padded(long length) => (length + BlockLength - 1) / BlockLength * BlockLength;

    /// <summary>A card with a number or a logical value.</summary>
    public static string Card(string keyword, IConvertible value) =>
        $"{keyword,-KeywordLength}= {value.ToString(CultureInfo.InvariantCulture),NumberWidth}".PadRight(CardLength);

    public static string TextCard(string keyword, string text) => $"{keyword,-KeywordLength}= '{text,-KeywordLength}'".PadRight(CardLength);

    public bool Has(string keyword) => valued.Contains(keyword);

    /// <summary>A value without its quotes and comment, in capitals; empty if there is none.</summary>
    public string Text(string keyword)
    {
        string field = valued[keyword].FirstOrDefault()?.Substring(KeywordLength + 1).TrimStart() ?? "";
        return (field is ['\'', ..] ? field.Split('\'')[1] : field.Split('/')[0]).Trim().ToUpperInvariant();
    }

    public long? Whole(string keyword) =>
        decimal.TryParse(Text(keyword), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && value is >= long.MinValue and <= long.MaxValue && value == decimal.Truncate(value) ? (long)value : null;

    public long Count(string keyword, long? otherwise = null) => (Has(keyword) ? Whole(keyword) : otherwise) is >= 0 and long count
        ? count
        : throw Faults.Damaged($"a header has no valid {keyword} card");

    public double Real(string keyword, double otherwise)
    {
        if (Text(keyword).Length == 0)
        {
            return otherwise;
        }

        // Fortran writes the exponent of a double with a D.
        bool isNumber =
            double.TryParse(Text(keyword).Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        Faults.Require(isNumber && Math.Abs(value) <= double.MaxValue, $"a header has no valid {keyword} card");
        return value;
    }

    public FitsHeader WithHistory(string text) => new([.. cards, Fit($"HISTORY {text}")]);

    /// <summary>Gives a keyword, if it is there, another string. The card keeps its place and its comment.</summary>
    public FitsHeader WithText(string keyword, string text) => new([.. cards.Select(card =>
    {
        if (KeywordOf(card) != keyword)
        {
            return card;
        }

        int comment = card.IndexOf('/', ValueStart);
        string value = TextCard(keyword, text).TrimEnd();
        return Fit(comment < 0 ? value : value.PadRight(comment - 1) + " " + card.Substring(comment));
    })]);

    public byte[] ToBytes()
    {
        string text = string.Concat(cards) + "END";
        return Bytes.Latin1.GetBytes(text.PadRight((int)Padded(text.Length)));
    }

    private static string KeywordOf(string card) => card.Substring(0, KeywordLength).TrimEnd(' ', '\0');

    private static string Fit(string card) => card.PadRight(CardLength).Substring(0, CardLength);
}
