namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>What the user should know of a PDF although nothing in it is lost. Each thing is said once, with its pages.</summary>
internal sealed class PdfNotes
{
    public const string Unread = "A picture could not be read and was left as it is";

    private const int MostPagesListed = 5;

    private readonly List<(int? Page, string Fact, string Cause)> notes = [];

    public IReadOnlyList<string> Sentences => [.. notes.GroupBy(note => (note.Fact, note.Cause), note => note.Page)
        .Select(group => $"{group.Key.Fact}{Where([.. new SortedSet<int>(group.OfType<int>())])}. {group.Key.Cause}".TrimEnd())];

    public void Add(int? page, string fact, string cause) => notes.Add((page, fact, cause));

    /// <summary>Null, and a note, where a part of the file is damaged or unsupported.</summary>
    public T? Attempt<T>(PdfFile file, int page, string otherwise, Func<T> work) where T : class
    {
        try
        {
            return file.Guard(work);
        }
        catch (ImageFileException error)
        {
            Add(page, otherwise, error.Message.Replace("The file is", "It is"));
            return null;
        }
    }

    private static string Where(int[] pages) => pages.Length switch
    {
        0 => "",
        1 => $" on page {pages[0]}",
        <= MostPagesListed => $" on pages {string.Join(", ", pages)}",
        _ => $" on pages {string.Join(", ", pages.Take(MostPagesListed))} and {pages.Length - MostPagesListed} more",
    };
}
