using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>A page that has been judged.</summary>
/// <param name="page">The page.</param>
/// <param name="outcome">What is to be done about it.</param>
/// <param name="find">Gives the samples to change: none, on a page that is clean or in doubt.</param>
internal sealed class Case(Page page, Diagnosis outcome, Func<Findings> find)
{
    /// <summary>The outcome as users are told it, which also counts the samples that are not numbers.</summary>
    public Diagnosis Diagnosis => page.NonFinite?.AddTo(outcome) ?? outcome;

    public Findings Find() => (page.NonFinite?.Overrule(find()) ?? find()) with { Diagnosis = Diagnosis };
}
