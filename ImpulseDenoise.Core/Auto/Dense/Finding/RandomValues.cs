using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Finds random-valued noise with its own network, under the user's overrides.</summary>
internal static class RandomValues
{
    public static Findings Find(Page page)
    {
        (Frame frame, Criteria criteria) = (page.Frame, page.Criteria);
        var network = new LearnedDetector();
        network.Probability = Odds.ToProbability(Odds.Of(network.Probability) + Math.Log(criteria.Odds));

        // It learnt impulses that span the whole scale, which for deep data is the one in use.
        SampleRange scale = page.Levels.IsDeep ? new(page.Levels.Low, page.Levels.High) : frame.Range;
        Findings found = network.Detect(frame with { Color = [.. frame.Color.Select(plane => plane.WithRange(scale))] }, page.Work);
        for (int channel = 0; channel < frame.Color.Count && !(criteria.Low && criteria.High); channel++)
        {
            KeepOneSide(found.Masks[channel], frame.Color[channel], found.Proposal!.Color[channel], criteria);
        }

        return found;
    }

    private static void KeepOneSide(Mask mask, Plane observed, Plane proposed, Criteria criteria)
    {
        foreach ((int x, int y) in mask.Flagged())
        {
            mask[x, y] = criteria.Allows(observed[x, y] > proposed[x, y]);
        }
    }
}
