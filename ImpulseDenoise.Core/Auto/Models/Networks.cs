using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Models;

/// <summary>The networks of the Weights folder, each read when it is first needed. docs/model-card.md describes them.</summary>
internal static class Networks
{
    public static Network Grey => field ??= Repairer("grey");

    public static Network Color => field ??= Repairer("colour");

    public static Network LightGrey => field ??= Repairer("grey-light");

    public static Network LightColor => field ??= Repairer("colour-light");

    public static Network RandomValued => field ??= Finder("random-valued");

    public static Network GreySmear => field ??= Repairer("smear-grey");

    public static Network ColorSmear => field ??= Repairer("smear-colour");

    public static Network General => field ??= Finder("general-grey");

    public static Classifier TileJudge => field ??= Judge("judge-tile");

    public static Classifier PageJudge => field ??= Judge("judge-page");

    public static Perceptron Sparse => field ??= new(Read("sparse"), Kernel.FastestInFloats);

    public static Layer[] Read(string name) =>
        Layer.ReadAll(typeof(Networks).Assembly.GetManifestResourceStream($"ImpulseDenoise.Auto.Weights.{name}.bin")!);

    private static Network Repairer(string name) => new(Read(name), Kernel.Fastest);

    /// <summary>Rounding would carry some samples over the threshold at which they are flagged.</summary>
    private static Network Finder(string name) => new(Read(name), Kernel.FastestInFloats);

    private static Classifier Judge(string name) => new(Read(name), Kernel.FastestInFloats);
}
