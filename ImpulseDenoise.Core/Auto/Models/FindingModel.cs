using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Models;

/// <summary>A model that both flags the noise of one plane and repairs it.</summary>
internal abstract class FindingModel(Network network, Plane plane, ParallelOptions work) : BlindModel(network, [plane], work)
{
    private readonly Mask _flags = new(plane.Width, plane.Height);

    /// <summary>Runs a model on each plane of a frame.</summary>
    public static Findings Find(Frame frame, Func<Plane, FindingModel> modelFor, int tileSide = DefaultTileSide)
    {
        FindingModel[] models = ChannelGroups.Apart(frame, plane =>
        {
            FindingModel model = modelFor(plane);
            model.Run(tileSide);
            return model;
        });
        Frame proposal = frame with { Color = [.. models.Select(model => model.Results[0])] };
        return new([.. models.Select(model => model._flags)]) { Proposal = proposal };
    }

    /// <summary>Flags a sample, and moves it towards its clean level as far as it is likely to be noise. Levels run from 0 to 1.</summary>
    protected void Replace(int x, int y, float noisy, float clean, float logOdds)
    {
        Results[0][x, y] = Scale.Min + ((noisy + (Sigmoid(logOdds) * (clean - noisy))) * Scale.Span);
        _flags[x, y] = true;
    }
}
