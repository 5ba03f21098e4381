using System.Reflection;
using ImpulseDenoise.Imaging;
using NetArchTest.Rules;

namespace ImpulseDenoise.Tests;

/// <summary>Holds the engine to its layout, judging by the compiled code.</summary>
public class ArchitectureTests
{
    /// <summary>The folders of the engine. Each may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Imaging", "Storage", "Codecs", "Noise", "Neural", "Stages", "Papers", "Baselines", "Auto", "Quality", "Methods", "Comparison",
        "Reporting",
    ];

    /// <summary>What each folder of Auto may use. No specialist uses another, and the check uses no model.</summary>
    private static readonly Dictionary<string, string[]> UsedInAuto = new()
    {
        ["Survey"] = [],
        ["Models"] = [],
        ["Filling"] = ["Survey", "Models"],
        ["Dense"] = ["Survey", "Models", "Filling"],
        ["Scans"] = ["Survey", "Models"],
        ["Spots"] = ["Survey", "Models"],
        ["Check"] = ["Survey"],
    };

    private static readonly Assembly Core = typeof(RasterImage).Assembly;
    private static readonly Types Compiled = Types.InAssembly(Core);

    public static TheoryData<string> AllButTheLastLayer => [.. Layers.SkipLast(1)];

    public static TheoryData<string> FoldersOfAuto => [.. UsedInAuto.Keys];

    [Fact]
    public void Every_folder_has_a_place_in_the_order()
    {
        IEnumerable<string> folders = Core.GetTypes()
            .Select(type => type.Namespace?.Split('.'))
            .Where(parts => parts is ["ImpulseDenoise", _, ..])
            .Select(parts => parts[1]);

        Assert.Equal(Layers.Order(), folders.Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(AllButTheLastLayer))]
    public void Imports_point_one_way(string layer)
    {
        string[] later = [.. Layers.SkipWhile(name => name != layer).Skip(1).Select(NamespaceOf)];

        AssertNone(Compiled.That().ResideInNamespace(NamespaceOf(layer)).ShouldNot().HaveDependencyOnAny(later));
    }

    [Theory]
    [MemberData(nameof(FoldersOfAuto))]
    public void A_folder_of_Auto_uses_only_what_it_is_given(string folder)
    {
        string[] others = [.. UsedInAuto.Keys.Except([folder, .. UsedInAuto[folder]]).Select(name => NamespaceOf($"Auto.{name}"))];

        AssertNone(Compiled.That().ResideInNamespace(NamespaceOf($"Auto.{folder}")).ShouldNot().HaveDependencyOnAny(others));
    }

    [Fact]
    public void Every_folder_of_Auto_has_a_rule()
    {
        IEnumerable<string> folders = Core.GetTypes()
            .Select(type => type.Namespace?.Split('.'))
            .Where(parts => parts is ["ImpulseDenoise", "Auto", _, ..])
            .Select(parts => parts[2]);

        Assert.Equal(UsedInAuto.Keys.Order(), folders.Distinct().Order());
    }

    /// <summary>What the other tests forbid is found where it is allowed, so they are not blind.</summary>
    [Theory]
    [InlineData("Methods", "ImpulseDenoise.Papers")]
    [InlineData("Auto.Spots", "ImpulseDenoise.Auto.Survey")]
    [InlineData("Codecs", "SixLabors")]
    public void The_check_sees_imports(string layer, string import) =>
        Assert.NotEmpty(Compiled.That().ResideInNamespace(NamespaceOf(layer)).And().HaveDependencyOnAny(import).GetTypes());

    [Theory]
    [InlineData("Codecs", "SixLabors", "BitMiracle", "ZstdSharp", "UglyToad", "PdfSharp", "System.Drawing")]
    [InlineData("Reporting", "OxyPlot")]
    public void Only_one_folder_sees_each_library(string layer, params string[] libraries) =>
        AssertNone(Compiled.That().DoNotResideInNamespace(NamespaceOf(layer)).ShouldNot().HaveDependencyOnAny(libraries));

    [Fact]
    public void The_engine_knows_nothing_of_PowerShell() =>
        AssertNone(Compiled.ShouldNot().HaveDependencyOnAny("System.Management.Automation"));

    private static string NamespaceOf(string layer) => $"ImpulseDenoise.{layer}";

    private static void AssertNone(ConditionList rule)
    {
        string[] breaches = [.. rule.GetResult().FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}")];
        Assert.True(breaches.Length == 0, string.Join('\n', breaches));
    }
}
