using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Batch;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Parameters;

namespace ImpulseDenoise.Commands;

/// <summary>A cmdlet that looks for noise, with the ways to overrule what Auto and Fast decide.</summary>
public abstract class DetectingCmdlet : ImagePathCmdlet
{
    private static readonly string[] Overrides = [nameof(Model), nameof(Sensitivity), nameof(Polarity), nameof(MaxSpeckSize)];

    private readonly Doubts _doubts = new();
    private SeriesInputs? _series;

    [Parameter]
    public NoiseModel Model { get; set; }

    [Parameter]
    [Share]
    [ValidateRange(0.0, 1.0)]
    public double Sensitivity { get; set; }

    [Parameter]
    public Polarity Polarity { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MaxSpeckSize { get; set; }

    [Parameter]
    public SwitchParameter Bayer { get; set; }

    [Parameter]
    public SwitchParameter IncludeSuspected { get; set; }

    private protected bool HasOverrides => IncludeSuspected || Overrides.Any(IsGiven);

    /// <summary>Whether the cmdlet has -Together.</summary>
    private protected virtual bool CanCompareFrames => false;

    protected override void EndProcessing()
    {
        foreach (ImageSource source in _series?.Survey((one, percent) => ShowProgress($"Comparing frames: {one.Name}", percent)) ?? [])
        {
            ShowProgress(source.Name, percent: -1);
            Examine(source);
        }

        EndExamining();
        base.EndProcessing();
        Warn(_doubts.Warning(advisesTogether: _series is null && CanCompareFrames));
    }

    /// <summary>From now on inputs wait until all have been compared.</summary>
    private protected void CompareFramesWith(SeriesSurvey survey) => _series = new(survey, Limits, Cancellation);

    private protected IReadOnlyList<SeriesEvidence?>? EvidenceOn(ImageSource source) => _series?.EvidenceOn(source);

    private protected sealed override void Process(ImageSource source)
    {
        if (_series is null)
        {
            Examine(source);
        }
        else
        {
            _series.Add(source);
        }
    }

    /// <summary>Called on the pipeline's thread for each input.</summary>
    private protected abstract void Examine(ImageSource source);

    /// <summary>Called once every input has been given to <see cref="Examine"/>.</summary>
    private protected virtual void EndExamining()
    {
    }

    /// <summary>The overrides that were given, on top of a -Parameter table. They are parameters of the detector.</summary>
    private protected Dictionary<string, object?> Settings(object? parameters = null)
    {
        Dictionary<string, object?> settings = NamedValues.From(parameters);
        foreach (string name in Overrides.Where(IsGiven))
        {
            settings[name] = MyInvocation.BoundParameters[name];
        }

        if (IncludeSuspected)
        {
            settings[nameof(IncludeSuspected)] = true;
        }

        return settings;
    }

    private protected void Note(ImageSource source, Diagnosis? diagnosis)
    {
        if (diagnosis is not null)
        {
            Explain(source.Label, Reasons.Of(diagnosis));
            _doubts.Note(source.Label, diagnosis);
        }
    }
}
