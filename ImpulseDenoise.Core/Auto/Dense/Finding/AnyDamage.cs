using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Dense.Finding;

/// <summary>Finds noise of any kind with the general model, in the areas where the judge saw it, and proposes what it hid.</summary>
internal static class AnyDamage
{
    public static Findings Find(Page page, Mask? where)
    {
        Frame frame = page.Frame;
        var masks = new Mask?[frame.Color.Count];
        Frame proposal = ChannelGroups.Repair(frame, null, channels =>
        {
            Plane[] planes = [.. channels.Select(channel => frame.Color[channel].WithRange(page.Shown))];
            var model = new GeneralModel(planes, where, page.Criteria, page.Work);
            model.Run();
            for (int i = 0; i < channels.Length; i++)
            {
                masks[channels[i]] = model.Flags[i];
            }

            return model.Results;
        });

        // Grey that is stored as colour went through once.
        return new([.. masks.Select(mask => mask ?? masks[0]!)]) { Proposal = proposal };
    }
}
