using System.Text;
using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Csv;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsData.Export, "DenoiseReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportDenoiseReportCommand : CancellableCmdlet
{
    private readonly Report _report = new();
    private string _target = "";
    private bool _rejected;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    [Parameter(Position = 1, ValueFromPipeline = true)]
    public object?[]? InputObject { get; set; }

    [Parameter]
    public object?[]? Failure { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? Top { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    // Checked first, so that a long run does not end in a report that cannot be written.
    protected override void BeginProcessing()
    {
        const string Advice = "Name the page to write, such as report.html.";
        Require(!CsvFile.IsNamedLikeOne(Path), $"'{Path}' is named like a log. The page comes first, as in: audit.html run.csv.");
        Require(
            MyInvocation.ExpectingInput || IsGiven(nameof(InputObject)) || IsGiven(nameof(Failure)),
            "There is no input. Name a log after the page, or pipe in rows from Repair-Image, "
                + "Measure-ImpulseNoise or Compare-DenoiseMethod.");
        _target = Prepare(() => this.Literal(Path));
        Require(!Directory.Exists(_target), $"'{Path}' is a folder. {Advice}");
        Require(FormatTable.FormatOfName(_target) is null, $"'{Path}' is named like an image. {Advice}");
        Prepare(() => Force || !File.Exists(_target) ? true : throw OutputPlan.Exists(_target));
    }

    protected override void ProcessRecord() => Add(InputObject ?? []);

    protected override void EndProcessing()
    {
        Add(Failure ?? []);
        if (Failure is null && IsGiven(nameof(Failure)))
        {
            Warn("-Failure is null, so the page may lack failures. "
                + "An -ErrorVariable is set only for later commands; within one pipeline, use 2>&1.");
        }

        // A scheduled run that found no files still gets its page; input that was all unreadable does not.
        Require(!(_rejected && _report.IsEmpty), "None of the input could be read, so there is nothing to report.");
        if (ShouldProcess(PlainText.Of(_target), "Write report"))
        {
            string page = Prepare(() => Errors.Writing(_target, Write));
            EndProgress();
            WriteFile(page);
        }
    }

    private void Add(object?[] inputs)
    {
        foreach (object input in inputs.OfType<object>())
        {
            if (Rows.CsvFileOf(input) is string csv)
            {
                Fields[] rows = [];
                Try(csv, () => rows = CsvFile.Read(this.Literal(csv), Cancellation));
                Array.ForEach(rows, row => Try(csv, () => _report.AddSaved(row)));
            }
            else
            {
                Try(null, () => _report.Add(input));
            }
        }
    }

    private void Try(string? subject, Action read)
    {
        bool succeeded = false;
        Attempt(subject, () =>
        {
            read();
            return () => succeeded = true;
        })();
        _rejected |= !succeeded;
    }

    private string Write()
    {
        var folder = new PictureFolder(_target);
        byte[] page = Encoding.UTF8.GetBytes(_report.ToHtml(new()
        {
            Title = Title,
            Pictured = Top,
            Folder = folder,
            Progress = (name, done) => ShowProgress(name, (int)(100 * done)),
            Cancellation = Cancellation,
        }));
        AtomicFile.Write(_target, Force, stream => stream.Write(page, 0, page.Length));
        folder.RemoveUnused();
        return _target;
    }
}
