namespace ImpulseDenoise.Reporting;

internal sealed record ReportOptions
{
    /// <summary>The heading, if not the usual one.</summary>
    public string? Title { get; init; }

    /// <summary>How many files get pictures, if not the usual number. With none, no file is read.</summary>
    public int? Pictured { get; init; }

    /// <summary>Where pictures go if there are many. Without it the page holds them all.</summary>
    public PictureFolder? Folder { get; init; }

    /// <summary>Is told each file before it is read, and the share of its stage that is done.</summary>
    public Action<string, double> Progress { get; init; } = (_, _) => { };

    public CancellationToken Cancellation { get; init; }
}
