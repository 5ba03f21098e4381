using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto;

/// <summary>The steps in which Auto and Fast differ.</summary>
internal interface ITools
{
    /// <summary>The case as it is, or in doubt if these tools cannot repair its noise.</summary>
    Case Accept(Case judged, Overrides overrides);

    /// <summary>Finds single samples that can be told only by how badly they fit.</summary>
    Findings FindOutliers(Page page, Verdict.Outliers verdict);

    /// <summary>Finds noise that no specialist fits.</summary>
    Findings FindIrregular(Page page, Verdict.Irregular verdict);

    /// <summary>Replaces the flagged samples of a page with more than two tones.</summary>
    Frame Fill(Frame frame, Findings findings, ParallelOptions work);

    /// <summary>Replaces impulses and calms the ringing round them, which changes unflagged samples too.</summary>
    Frame Desmear(Frame frame, Findings findings, ParallelOptions work);
}
