using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Batch;

/// <summary>Counts the files that may have noise but were left alone, for one warning at the end.</summary>
internal sealed class Doubts
{
    private string? _first;
    private int _count, _seen;
    private bool _suspectsSensor;

    /// <param name="advisesTogether">Whether -Together is there to be given, and was not.</param>
    public string? Warning(bool advisesTogether)
    {
        if (_count == 0)
        {
            return null;
        }

        string files = _count == 1
            ? $"1 file is in doubt ('{_first}')"
            : $"{PlainText.Count(_count, "file")} are in doubt ('{_first}' first)";
        string together = advisesTogether && _suspectsSensor && _seen >= SteadySites.FewestFrames
            ? " If the files are frames from one camera, add -Together, which compares them to tell bad pixels from stars."
            : "";
        return $"{files}: what looks like noise may be real detail, so it is left alone.{together} To look, pipe Measure-ImpulseNoise or "
            + "the rows of Repair-Image to Export-DenoiseReport. To repair it all the same, use Repair-Image -IncludeSuspected.";
    }

    public void Note(string subject, Diagnosis? diagnosis)
    {
        _seen++;
        if (diagnosis is { Suspected: not NoiseModel.None })
        {
            _first ??= subject;
            _count++;
            _suspectsSensor |= diagnosis.Suspected == NoiseModel.HotPixels;
        }
    }
}
