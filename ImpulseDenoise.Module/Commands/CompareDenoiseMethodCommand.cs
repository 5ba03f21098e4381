using ImpulseDenoise.Comparison;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Parameters;
using ImpulseDenoise.Results;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsData.Compare, "DenoiseMethod")]
[OutputType(typeof(MethodScore))]
public sealed class CompareDenoiseMethodCommand : ImagePathCmdlet
{
    private IReadOnlyList<Contender> _contenders = [];
    private Experiment _experiment = null!;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(CatalogueNames))]
    public string[] Method { get; set; } = [.. Catalogue.Methods.Select(method => method.Name)];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [Share(Many = true)]
    [ValidateRange(0.0, 1.0)]
    public double[] Density { get; set; } = [0.1, 0.3, 0.5, 0.7, 0.9];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet(nameof(NoiseModel.SaltAndPepper), nameof(NoiseModel.Ranged), nameof(NoiseModel.RandomValued))]
    public NoiseModel[] Model { get; set; } = [NoiseModel.SaltAndPepper];

    [Parameter]
    [ValidateNotNull]
    public object? Parameter { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    public int Trials { get; set; } = 1;

    [Parameter]
    public int Seed { get; set; } = 1;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _contenders = Prepare(() => Contender.Expand(Method, NamedValues.From(Parameter)));
        _experiment = new(_contenders, Trials, Seed);
    }

    // The work is inside the action, so that rows arrive as each density is done.
    private protected override void Process(ImageSource source) => Run(source, image => () =>
    {
        foreach (NoiseModel model in Model.Distinct())
        {
            foreach (double density in Density.Distinct())
            {
                Attempt(source.Label, () => Compare(image, model, density))();
            }
        }
    });

    private Action Compare(RasterImage image, NoiseModel model, double density)
    {
        MethodScore[] rows = [.. _contenders.Zip(
            _experiment.Run(image, model, density, Cancellation),
            (contender, trials) => new MethodScore(image, model, density, Seed, contender, trials))];
        return () => WriteObject(rows, enumerateCollection: true);
    }
}
