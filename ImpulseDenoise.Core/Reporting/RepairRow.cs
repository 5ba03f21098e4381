using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Reporting;

/// <summary>What a batch did to one file, or what a survey found in it. A figure that the row lacks is NaN.</summary>
internal sealed record RepairRow
{
    public const string Repaired = nameof(Repaired);

    public const string Unchanged = nameof(Unchanged);

    public const string Skipped = nameof(Skipped);

    /// <summary>Only in a log: the original was put back.</summary>
    public const string Undone = nameof(Undone);

    /// <summary>Only in a log: the file gave an error.</summary>
    public const string Failed = nameof(Failed);

    /// <summary>Only in a report: a log announced a repair that the file does not hold.</summary>
    public const string NotInEffect = "Not in effect";

    public RepairRow(Fields fields)
    {
        (Path, Destination) = (fields.Verbatim(nameof(Path)), fields.Verbatim(nameof(Destination)));
        Backup = fields.Verbatim(nameof(Backup));
        Name = Path.Length > 0 ? Path : fields.Verbatim(nameof(Name));
        Status = fields.Has(nameof(Status)) ? fields.Required(nameof(Status)) : "";
        Model = IsSurvey ? fields.Required(nameof(Model)) : fields.Text(nameof(Model));
        (Suspected, Reason) = (fields.Text(nameof(Suspected)), fields.Text(nameof(Reason)));
        (Density, Confidence) = (fields.Share(nameof(Density)), fields.Share(nameof(Confidence)));
        (PixelsChanged, Milliseconds) = (fields.Count(nameof(PixelsChanged)), fields.Milliseconds("Elapsed"));
        (Checksum, OriginalChecksum) = (fields.Text(nameof(Checksum)), fields.Text(nameof(OriginalChecksum)));
        (IsFromLog, Log) = (LogColumns.IsLogRow(fields), LogColumns.LogOf(fields));
    }

    /// <summary>What to call it: its path, if it has one.</summary>
    public string Name { get; }

    public string Path { get; }

    public string Destination { get; }

    public string Backup { get; }

    public string Checksum { get; }

    public string OriginalChecksum { get; }

    public double Milliseconds { get; }

    /// <summary>Whether it was read from a log, where a row is written before its change is made.</summary>
    public bool IsFromLog { get; }

    /// <summary>The path of the run's log, or blank.</summary>
    public string Log { get; init; }

    /// <summary>Blank in a survey.</summary>
    public string Status { get; init; }

    public string Model { get; init; }

    public string Suspected { get; init; }

    public string Reason { get; init; }

    public double Density { get; init; }

    public double Confidence { get; init; }

    public double PixelsChanged { get; init; }

    /// <summary>The image that was surveyed, where no file holds it.</summary>
    public RasterImage? Image { get; init; }

    /// <summary>The other computer that the row's paths belong to, if any.</summary>
    public string? Computer { get; init; }

    /// <summary>Whether the run skipped the file, so that the rest was worked out from what an earlier run left.</summary>
    public bool IsRecovered { get; init; }

    public bool IsSurvey => Status.Length == 0;

    public bool IsRepaired => Is(Status, Repaired);

    public bool IsSkipped => Is(Status, Skipped);

    public bool IsUndone => Is(Status, Undone);

    public bool IsInDoubt => !IsRepaired && !IsUndone && Status != NotInEffect && NamesNoise(Suspected);

    /// <summary>Whether a survey is sure of noise, which a run would repair.</summary>
    public bool IsNoisy => IsSurvey && NamesNoise(Model);

    public bool IsInPlace => RealPath.Comparer.Equals(Path, Destination);

    /// <summary>The status as a reader thinks of it.</summary>
    public string Outcome => this switch
    {
        { IsInDoubt: true } => "In doubt",
        { IsNoisy: true } => "Noisy",
        { IsSurvey: true } => "Clean",
        _ => Status,
    };

    public string Noise => IsInDoubt ? $"{Suspected}?" : Model;

    public static bool Matches(Fields fields) =>
        fields.Has(nameof(Path)) && fields.Has(nameof(Status))
            ? fields.Has(nameof(PixelsChanged))
            : fields.Has(nameof(Model)) && fields.Has(nameof(Density)) && fields.Has(nameof(Reason));

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static bool NamesNoise(string model) => model.Length > 0 && !Is(model, nameof(NoiseModel.None));
}
