using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Auto;

/// <summary>A page that has been judged.</summary>
/// <param name="Page">The page.</param>
/// <param name="Verdict">The evidence.</param>
/// <param name="Outcome">What is to be done about it.</param>
internal sealed record Case(Page Page, Verdict Verdict, Diagnosis Outcome)
{
    /// <summary>The outcome as users are told it, which also counts the samples that are not numbers.</summary>
    public Diagnosis Diagnosis => Page.NonFinite?.AddTo(Outcome) ?? Outcome;
}
