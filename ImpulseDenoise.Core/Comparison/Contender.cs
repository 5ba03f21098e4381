using System.Collections;
using ImpulseDenoise.Methods;

namespace ImpulseDenoise.Comparison;

/// <summary>A method with one choice of settings. Its two texts are enough to make it again, so a row keeps only those.</summary>
internal sealed class Contender
{
    private const char PartSeparator = '+', SettingSeparator = ';';

    /// <param name="method">A method's name, or Detector+Restorer.</param>
    /// <param name="parameters">Settings such as "K=0.5; M=4", or nothing.</param>
    /// <exception cref="ArgumentException">There is no such method or parameter, or a value is out of range.</exception>
    public Contender(string method, string parameters = "")
    {
        Dictionary<string, object?> settings = parameters.Split([SettingSeparator], StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => setting.Split(['='], 2))
            .ToDictionary(pair => pair[0].Trim(), object? (pair) => pair.ElementAtOrDefault(1));
        (string detector, string restorer) = PartsOf(method);
        Method = method.IndexOf(PartSeparator) < 0 ? Catalogue.Find(method).Name : $"{detector}{PartSeparator}{restorer}";
        Parameters = parameters;
        Denoiser = Denoiser.Combine(detector, restorer, settings);
    }

    public string Method { get; }

    public string Parameters { get; }

    public Denoiser Denoiser { get; }

    public static string LabelOf(string method, string parameters) => parameters.Length == 0 ? method : $"{method} ({parameters})";

    /// <summary>Each method with every combination of the listed values of those parameters that it has.</summary>
    /// <exception cref="ArgumentException">No method has one of the parameters, or a method or value is invalid.</exception>
    public static IReadOnlyList<Contender> Expand(IEnumerable<string> methods, IReadOnlyDictionary<string, object?> sweeps)
    {
        var contenders = new List<Contender>();
        var known = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string method in methods.Distinct(StringComparer.OrdinalIgnoreCase))
        {
            (string detector, string restorer) = PartsOf(method);
            IEnumerable<string[]> combinations = [[]];
            foreach (MethodParameter parameter in Tuning.Describe(Catalogue.NewDetector(detector), Catalogue.NewRestorer(restorer)))
            {
                known.Add(parameter.Name);
                foreach (string name in sweeps.Keys.Where(name => name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase)))
                {
                    string[] settings = [.. Variants(parameter, sweeps[name]).Select(value => $"{parameter.Name}={value}")];
                    combinations = combinations.SelectMany(_ => settings, string[] (earlier, setting) => [.. earlier, setting]);
                }
            }

            contenders.AddRange(combinations.Select(settings => new Contender(method, string.Join($"{SettingSeparator} ", settings))));
        }

        string offered = known.Count == 0 ? "none" : string.Join(", ", known);
        return sweeps.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unknown
            ? throw new ArgumentException($"None of these methods has a parameter '{unknown}'. They have {offered}.")
            : contenders;
    }

    private static (string Detector, string Restorer) PartsOf(string method) => method.Split([PartSeparator], 2) is { Length: 2 } parts
        ? (parts[0].Trim(), parts[1].Trim())
        : (Catalogue.Find(method).Name, method);

    private static string[] Variants(MethodParameter parameter, object? listed)
    {
        string[] values = listed is IEnumerable items and not string
            ? [.. items.Cast<object?>().Select(Tuning.Format)]
            : [Tuning.Format(listed)];
        if (values.Length == 0)
        {
            throw new ArgumentException($"The parameter {parameter.Name} was given no values.");
        }

        // For a parameter that is itself a list, a flat list is one value.
        bool isOneList = parameter.Default is Array && !values.Any(value => value.Contains(","));
        return isOneList ? [string.Join(",", values)] : [.. values.Distinct()];
    }
}
