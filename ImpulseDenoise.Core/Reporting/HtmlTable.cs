namespace ImpulseDenoise.Reporting;

/// <summary>A table that the page's script can sort, filter and page through.</summary>
internal sealed class HtmlTable<TRow>
{
    // Laying out thousands of rows at once would stall the browser.
    private const int PageSize = 50;

    private readonly List<(string Header, Func<TRow, string> Cell)> _columns = [];

    public HtmlTable<TRow> Text(string heading, Func<TRow, string> text) =>
        Add(heading, "", row => $"<td>{HtmlPage.Escape(text(row))}</td>");

    public HtmlTable<TRow> Number(string heading, Func<TRow, double> number, string format) =>
        Add(heading, " class=\"n\"", row => $"<td class=\"n\">{PlainText.Of(number(row), format)}</td>");

    public void Write(HtmlPage page, string id, IEnumerable<TRow> rows)
    {
        page.Markup($"<div class=\"table\" id=\"{id}\" data-page-size=\"{PageSize}\"><table>")
            .Markup($"<thead><tr>{string.Concat(_columns.Select(column => column.Header))}</tr></thead><tbody>\n");
        int count = 0;
        foreach (TRow row in rows)
        {
            page.Markup(count++ < PageSize ? "<tr>" : "<tr hidden>")
                .Markup(string.Concat(_columns.Select(column => column.Cell(row))))
                .Markup("</tr>\n");
        }

        page.Markup("</tbody></table></div>\n");
    }

    private HtmlTable<TRow> Add(string heading, string attributes, Func<TRow, string> cell)
    {
        _columns.Add(($"<th scope=\"col\"{attributes}><button type=\"button\">{HtmlPage.Escape(heading)}</button></th>", cell));
        return this;
    }
}
