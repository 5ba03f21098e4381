namespace ImpulseDenoise.Reporting;

/// <summary>Collects the rows of comparisons, surveys and batches, and makes one page of them.</summary>
internal sealed class Report
{
    private const int ComparedImagesPictured = 3;

    // A colour photograph adds up to half a megabyte, so a page with more files than this would be slow to open and too large to mail.
    private const int MostFilesEmbedded = 40;

    private readonly Dictionary<string, FailedFile> _loggedFailures = [];

    public List<ComparisonRow> Comparisons { get; } = [];

    public List<RepairRow> Repairs { get; } = [];

    public List<FailedFile> Failures { get; } = [];

    public bool IsEmpty => Comparisons.Count + Repairs.Count + Failures.Count + _loggedFailures.Count == 0;

    private string UsualTitle => this switch
    {
        { Comparisons.Count: > 0 } => "Denoising methods compared",
        { Repairs.Count: > 0 } when Repairs.All(row => row.IsSurvey) => "Impulse noise survey",
        _ => "Impulse noise repair",
    };

    /// <summary>Adds a row of a run or a survey. In a log, a file's failure stands until a later row tells of that file.</summary>
    public void Add(RepairRow row, Fields fields)
    {
        if (fields.Is(nameof(RepairRow.Status), RepairRow.Failed))
        {
            _loggedFailures[row.Path] = new(row.Path, fields.Text(LogColumns.Error), row.Reason);
            return;
        }

        _loggedFailures.Remove(row.Path);
        Repairs.Add(row);
    }

    public string ToHtml(ReportOptions options)
    {
        RepairRow[] rows = WithEarlierRuns(options), entries = ReviewSection.Entries(rows);
        HashSet<int> pictured = ReviewSection.Pictured(entries, options.Pictured);
        var page = new HtmlPage(options.Title ?? UsualTitle, options.Folder, mayEmbed: pictured.Count <= MostFilesEmbedded);

        // The same error can arrive both through the pipeline and through a variable.
        FailedFile[] failures = [.. Failures.Concat(_loggedFailures.Values.Where(failure => !failure.IsDeleted)).Distinct()];
        if (Comparisons.Count > 0)
        {
            ComparisonSection.Write(page, Comparisons, options.Pictured ?? ComparedImagesPictured, options.Cancellation);
        }

        if (rows.Length > 0 || Comparisons.Count == 0)
        {
            BatchSection.WriteSummary(page, rows, failures.Length);
        }

        ReviewSection.Write(page, entries, new NextSteps(rows), pictured, options);
        BatchSection.WriteFailures(page, failures);
        BatchSection.WriteFiles(page, rows);
        return page.Finish();
    }

    private RepairRow[] WithEarlierRuns(ReportOptions options)
    {
        RepairRow[] rows = [.. EarlierRuns.OnePerOutput(Repairs, mayRead: options.Pictured != 0)];
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i].IsSkipped && rows[i].Checksum.Length == 0 && !rows[i].IsInPlace && options.Pictured != 0)
            {
                options.Progress(rows[i].Name, (double)i / rows.Length);
                rows[i] = EarlierRuns.Recover(rows[i], options.Cancellation);
            }
        }

        return rows;
    }
}
