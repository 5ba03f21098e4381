using System.Collections;
using System.Management.Automation.Language;
using ImpulseDenoise.Methods;

namespace ImpulseDenoise.Parameters;

/// <summary>Completes -Detector, -Restorer, and any other parameter that takes a method's name.</summary>
internal sealed class CatalogueNames : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        IEnumerable<string> names = parameterName switch
        {
            "Detector" => Catalogue.DetectorNames,
            "Restorer" => Catalogue.RestorerNames,
            _ => Catalogue.Methods.Select(method => method.Name),
        };
        return names.Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name, name, CompletionResultType.ParameterValue, Tip(name)));
    }

    private static string Tip(string name) => Catalogue.Methods.FirstOrDefault(method => method.Name == name)?.Description ?? name;
}
