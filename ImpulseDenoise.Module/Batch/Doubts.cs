using ImpulseDenoise.Noise;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Batch;

/// <summary>Counts the files that may have noise but were left alone, for one warning at the end.</summary>
internal sealed class Doubts
{
    private string? _first;
    private int _count;

    public string? Warning
    {
        get
        {
            if (_count == 0)
            {
                return null;
            }

            string files = _count == 1
                ? $"1 file is in doubt ('{_first}')"
                : $"{PlainText.Count(_count, "file")} are in doubt ('{_first}' first)";
            return $"{files}: what looks like noise may be real detail, so it is left alone. To look, pipe Measure-ImpulseNoise or the "
                + "rows of Repair-Image to Export-DenoiseReport. To repair it all the same, use Repair-Image -IncludeSuspected.";
        }
    }

    public void Note(string subject, Diagnosis? diagnosis)
    {
        if (diagnosis is { Suspected: not NoiseModel.None })
        {
            _first ??= subject;
            _count++;
        }
    }
}
