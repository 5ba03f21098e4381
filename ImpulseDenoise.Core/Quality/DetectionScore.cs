using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>
/// Flagged samples against the truly noisy ones. Both rates are over the number of noisy samples, as the FonSon paper has them.
/// </summary>
internal sealed record DetectionScore(long Found, long Missed, long FalseAlarms)
{
    public double Mdr => Missed == 0 ? 0 : (double)Missed / (Found + Missed);

    public double Fdr => FalseAlarms == 0 ? 0 : (double)FalseAlarms / (Found + Missed);

    public double Precision => FalseAlarms == 0 ? 1 : (double)Found / (Found + FalseAlarms);

    public double Recall => 1 - Mdr;

    /// <summary>The two sequences hold masks of the same sizes in the same order.</summary>
    public static DetectionScore Of(IEnumerable<Mask> flagged, IEnumerable<Mask> truth)
    {
        long found = 0, missed = 0, falseAlarms = 0;
        foreach ((byte[] flags, byte[] hits) in flagged.Zip(truth, (mask, hit) => (mask.Flags, hit.Flags)))
        {
            for (int i = 0; i < flags.Length; i++)
            {
                found += flags[i] & hits[i] & 1;
                missed += ~flags[i] & hits[i] & 1;
                falseAlarms += flags[i] & ~hits[i] & 1;
            }
        }

        return new(found, missed, falseAlarms);
    }
}
