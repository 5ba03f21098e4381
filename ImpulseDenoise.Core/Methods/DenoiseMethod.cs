using System.Collections.ObjectModel;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Methods;

internal enum MethodKind
{
    /// <summary>This project's own.</summary>
    Adaptive,

    /// <summary>One of the five papers.</summary>
    Published,

    /// <summary>What the papers compare themselves with.</summary>
    Baseline,
}

/// <summary>A row of the catalogue: a name for a detector and a restorer.</summary>
public sealed class DenoiseMethod
{
    private readonly Type _detector;
    private readonly Type _restorer;

    internal DenoiseMethod(
        string name, MethodKind kind, NoiseModel? noise, string description, string? citation, Type detector, Type restorer)
    {
        (Name, Group, Expects, Description, Citation) = (name, kind, noise, description, citation);
        (_detector, _restorer) = (detector, restorer);
    }

    /// <summary>Every method.</summary>
    public static IReadOnlyList<DenoiseMethod> All => Catalogue.Methods;

    /// <summary>The name that selects the method.</summary>
    public string Name { get; }

    /// <summary>Adaptive (this project's own), Published (one of the five papers) or Baseline (what they compare with).</summary>
    public string Kind => Group.ToString();

    /// <summary>The noise model that the method is made for, or Any.</summary>
    public string Noise => Expects?.ToString() ?? "Any";

    /// <summary>The name of its detector.</summary>
    public string Detector => _detector.Name.Replace("Detector", "");

    /// <summary>The name of its restorer.</summary>
    public string Restorer => _restorer.Name.Replace("Restorer", "");

    /// <summary>What it does, in a line.</summary>
    public string Description { get; }

    /// <summary>Where its definition comes from, if it was published.</summary>
    public string? Citation { get; }

    /// <summary>What can be set, with the defaults.</summary>
    public IReadOnlyList<MethodParameter> Parameters => new ParameterList([.. Tuning.Describe(NewDetector(), NewRestorer())]);

    internal MethodKind Group { get; }

    internal NoiseModel? Expects { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal IDetector NewDetector() => (IDetector)Activator.CreateInstance(_detector)!;

    internal IRestorer NewRestorer() => (IRestorer)Activator.CreateInstance(_restorer)!;

    /// <summary>Prints its items, so that they survive being saved as a CSV file.</summary>
    private sealed class ParameterList(MethodParameter[] items) : ReadOnlyCollection<MethodParameter>(items)
    {
        public override string ToString() => string.Join("; ", this);
    }
}
