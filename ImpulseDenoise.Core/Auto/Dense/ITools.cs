using ImpulseDenoise.Auto.Dense.Judging;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense;

/// <summary>The steps in which Auto and Fast differ.</summary>
internal interface ITools
{
    /// <summary>Finds single samples that can be told only by how badly they fit.</summary>
    Findings FindOutliers(Page page, OutlierNoise noise);

    /// <summary>Finds noise of no textbook kind, within a mask or on the whole page.</summary>
    Findings FindIrregular(Page page, Diagnosis noise, Mask? where);

    /// <summary>Replaces the flagged samples of a page with more than two tones.</summary>
    Frame Fill(Frame frame, Findings findings, ParallelOptions work);

    /// <summary>Replaces impulses and calms the ringing round them, which changes unflagged samples too.</summary>
    Frame Desmear(Frame frame, Findings findings, ParallelOptions work);
}
