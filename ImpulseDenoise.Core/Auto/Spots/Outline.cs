using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Spots;

/// <summary>The samples that one defect spoilt, as the network draws them.</summary>
internal static class Outline
{
    private const int Reach = 4, Side = (2 * Reach) + 1;

    /// <summary>The log-odds from which a sample is part of the defect.</summary>
    private const float Spoilt = 0.8f;

    /// <summary>Of a colour picture: green first, or red if the channel is green.</summary>
    public static int OtherChannel(int channel, int slot) => slot == 0 ? (channel == 1 ? 0 : 1) : (channel == 2 ? 0 : 2);

    /// <param name="frame">The page that was weighed.</param>
    /// <param name="peak">The defect.</param>
    /// <param name="answers">The log-odds for a square of its own plane, and then for one of the other channels.</param>
    public static (int Channel, int X, int Y)[] Of(Frame frame, in Peak peak, ReadOnlySpan<float> answers)
    {
        Lean lean = PeakView.LeanOf(frame.Color[peak.Channel], peak);
        List<(int, int, int)> samples = [];
        for (int i = 0; i < Side * Side; i++)
        {
            (int across, int down) = lean.Step((i % Side) - Reach, (i / Side) - Reach);
            (int x, int y) = (peak.X + across, peak.Y + down);
            if ((uint)x >= frame.Width || (uint)y >= frame.Height)
            {
                continue;
            }

            if (answers[i] > Spoilt || (across, down) == (0, 0))
            {
                samples.Add((peak.Channel, x, y));
            }

            if (frame.Model == ColorModel.Rgb && answers[(Side * Side) + i] > Spoilt)
            {
                samples.Add((OtherChannel(peak.Channel, 0), x, y));
                samples.Add((OtherChannel(peak.Channel, 1), x, y));
            }
        }

        return [.. samples];
    }
}
