using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Noise;

namespace ImpulseDenoise.Results;

public sealed class NoiseEstimate
{
    internal NoiseEstimate(ImageSource source, Diagnosis diagnosis)
    {
        (Name, Path, Model, Density) = (source.Name, source.Path, diagnosis.Model.ToString(), diagnosis.Density);
        (Reason, Confidence, Suspected) = (diagnosis.Reason, diagnosis.Confidence, diagnosis.Suspected.ToString());
        Image = source.Image;
    }

    public string Name { get; }

    public string? Path { get; }

    public string Model { get; }

    public double Density { get; }

    public string Reason { get; }

    public double Confidence { get; }

    public string Suspected { get; }

    /// <summary>Piped on, the row of an image in memory stands for that image, not for the file that it was once read from.</summary>
    internal RasterImage? Image { get; }
}
