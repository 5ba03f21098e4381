using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;

namespace ImpulseDenoise.Commands;

/// <summary>A cmdlet that works through images, files or folders, one result each, with progress, and goes on after a bad one.</summary>
public abstract class ImageCmdlet : CancellableCmdlet
{
    private static readonly ImageLimits DefaultLimits = new();

    private readonly InputLog _log = new();
    private readonly List<Action> _notes = [];
    private NameFilter _names = null!;
    private InputResolver? _resolver;
    private OrderedQueue? _queue;
    private int _found;
    private int _begun;

    // Position 1 leaves the first place to a cmdlet's own main parameter, where it has one.
    [Parameter(Position = 1, ValueFromPipeline = true)]
    [Alias("Image")]
    public object?[]? InputObject { get; set; }

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string? Filter { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string[]? Include { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string[]? Exclude { get; set; }

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    public long MaxPixels { get; set; } = DefaultLimits.MaxPixels;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MaxFrames { get; set; } = DefaultLimits.MaxFrames;

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    public long MaxDecodedBytes { get; set; } = DefaultLimits.MaxDecodedBytes;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[]? FitsExtension { get; set; }

    private protected ImageLimits Limits => new()
    {
        MaxPixels = MaxPixels,
        MaxFrames = MaxFrames,
        MaxDecodedBytes = MaxDecodedBytes,
        FitsExtensions = FitsExtension ?? [],
    };

    /// <summary>How many inputs are worked on at once.</summary>
    private protected virtual int Parallelism => 1;

    private protected virtual WalkRules Rules => new(Recurse, _names);

    private protected virtual bool HasInput => MyInvocation.ExpectingInput || IsGiven(nameof(InputObject));

    private protected virtual bool NeedsInput => true;

    private OrderedQueue Queue => _queue ??= new(Parallelism);

    private InputResolver Resolver => _resolver ??= new(this, new FolderWalk(
        Rules,
        _log,
        skipped: (path, reason) => _notes.Add(() => Skip(path, reason)),
        failed: (path, cause) => _notes.Add(() => Fail(cause, path)),
        Cancellation));

    public override void Dispose()
    {
        base.Dispose();
        _queue?.Abandon();
        GC.SuppressFinalize(this);
    }

    protected override void BeginProcessing()
    {
        Require(HasInput || !NeedsInput, "There is no input. Name a file or folder, or pipe images in.");
        Require(
            !(MyInvocation.ExpectingInput && InputObject is not null),
            "Input is both piped in and named. If that name is meant as the output, put its parameter, such as -Destination, before it.");
        _names = Prepare(() => new NameFilter(Filter, Include, Exclude));
    }

    protected override void ProcessRecord()
    {
        foreach (object input in (InputObject ?? []).OfType<object>())
        {
            if (Rows.IsCutShort(input))
            {
                WriteVerbose(Rows.CutShort);
            }
            else
            {
                ReadObject(input);
            }
        }
    }

    protected override void EndProcessing()
    {
        Queue.Flush();
        EndProgress();
        foreach (string warning in _log.Warnings())
        {
            Warn(warning);
        }
    }

    /// <summary>Called on the pipeline's thread for each input.</summary>
    private protected abstract void Process(ImageSource source);

    private protected virtual void ReadObject(object input) =>
        Read(Rows.Unwrap(input) as string, resolver => resolver.FromObject(input, MyInvocation.ExpectingInput));

    /// <summary>Reads the input and does the work, perhaps on another thread. The action that it returns runs in input order.</summary>
    private protected void Run(ImageSource source, Func<RasterImage, Action> work) =>
        Enqueue(source, pagewise: false, () => LoadAnd(source, work));

    /// <summary>The same, for work that can take a PDF one picture at a time.</summary>
    private protected void Run(ImageSource source, Func<RasterImage, Action> work, Func<PagewiseFile, Action> workPagewise) =>
        Enqueue(source, pagewise: true, () =>
        {
            using PagewiseFile? file = source.OpenPagewise(Limits, Cancellation);
            return file is null ? LoadAnd(source, work) : WithNotes(source, workPagewise(file), file.Warnings);
        });

    private protected void Skip(string path, string reason) => Explain(path, Reasons.PassedOver(reason));

    /// <summary>Lists all that one argument stands for before working on any of it, so that outputs are never taken for inputs.</summary>
    private protected void Read(string? subject, Func<InputResolver, IEnumerable<ImageSource>> resolve)
    {
        List<ImageSource> sources = [];
        _notes.Clear();
        Attempt(subject, () =>
        {
            sources.AddRange(resolve(Resolver));
            return () => _notes.ForEach(note => note());
        })();

        _found += sources.Count;
        foreach (ImageSource source in sources)
        {
            ShowProgress(source);
            if (_log.Take(source))
            {
                Process(source);
            }
            else
            {
                Skip(source.Label, Reasons.Repeated);
            }
        }
    }

    private void Enqueue(ImageSource source, bool pagewise, Func<Action> job) => Queue.Add(() => Attempt(source.Label, () =>
        Parallelism == 1 ? job() : MemoryBudget.Within(source.DecodedBytes(Limits, pagewise, Cancellation), job, Cancellation)));

    private Action LoadAnd(ImageSource source, Func<RasterImage, Action> work)
    {
        RasterImage image = source.Load(Limits, Cancellation);
        return WithNotes(source, work(image), source.NotesOn(image));
    }

    private Action WithNotes(ImageSource source, Action ending, IReadOnlyList<string> notes) => () =>
    {
        Warn(source.Label, notes);
        ending();
    };

    private void ShowProgress(ImageSource source)
    {
        _begun++;
        if (MyInvocation.ExpectingInput)
        {
            ShowProgress($"{_begun}: {source.Name}", percent: -1);
        }
        else
        {
            ShowProgress($"{_begun} of {_found}: {source.Name}", (int)(100L * (_begun - 1) / _found));
        }
    }
}
