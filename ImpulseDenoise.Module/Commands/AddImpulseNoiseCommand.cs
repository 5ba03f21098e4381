using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Parameters;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsCommon.Add, "ImpulseNoise")]
[OutputType(typeof(RasterImage))]
public sealed class AddImpulseNoiseCommand : ImagePathCmdlet
{
    private readonly Random _seeds = new(Guid.NewGuid().GetHashCode());

    [Parameter(Mandatory = true, Position = 0)]
    [Share]
    [ValidateRange(0.0, 1.0)]
    public double Density { get; set; }

    [Parameter]
    [ValidateSet(
        nameof(NoiseModel.SaltAndPepper),
        nameof(NoiseModel.Ranged),
        nameof(NoiseModel.RandomValued),
        nameof(NoiseModel.HotPixels),
        nameof(NoiseModel.Speckle),
        nameof(NoiseModel.Mixed))]
    public NoiseModel Model { get; set; } = NoiseModel.SaltAndPepper;

    [Parameter]
    public int? Seed { get; set; }

    [Parameter]
    [Share]
    [ValidateRange(0.0, 1.0)]
    public double SaltRatio { get; set; } = 0.5;

    [Parameter]
    [ValidateRange(1, 128)]
    public int Range { get; set; } = 4;

    [Parameter]
    public SwitchParameter SharedChannels { get; set; }

    private protected override void Process(ImageSource source)
    {
        var recipe = new NoiseRecipe(Density)
        {
            Model = Model,
            Seed = Seed ?? _seeds.Next(),
            SaltRatio = SaltRatio,
            Range = Range,
            SharedChannels = SharedChannels,
        };
        Explain(source.Label, $"Seed {recipe.Seed}.");
        Run(source, image => Output(recipe.AddTo(image, Cancellation)));
    }
}
