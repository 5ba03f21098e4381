using System.Collections;
using System.Globalization;
using System.Reflection;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Methods;

/// <summary>Lists and sets, by name, the <see cref="TunableAttribute"/> properties of detectors and restorers.</summary>
internal static class Tuning
{
    public static IReadOnlyList<MethodParameter> Describe(params object[] parts) =>
    [
        .. Settings(parts).GroupBy(setting => setting.Property.Name).Select(group => group.First())
            .Select(setting => new MethodParameter(
                setting.Property.Name, setting.Property.GetValue(setting.Part), setting.Rule.Description)),
    ];

    /// <summary>A name that several parts have is set on each of them.</summary>
    public static void Apply(IReadOnlyDictionary<string, object?>? values, params object[] parts)
    {
        foreach (KeyValuePair<string, object?> value in values ?? Enumerable.Empty<KeyValuePair<string, object?>>())
        {
            Setting[] named =
                [.. Settings(parts).Where(setting => setting.Property.Name.Equals(value.Key, StringComparison.OrdinalIgnoreCase))];
            if (named.Length == 0)
            {
                string known = string.Join(", ", Describe(parts).Select(parameter => parameter.Name));
                throw new ArgumentException($"This method has no parameter '{value.Key}'. It has {(known.Length == 0 ? "none" : known)}.");
            }

            foreach (Setting setting in named)
            {
                setting.Property.SetValue(setting.Part, Read(value.Value, setting));
            }
        }
    }

    public static string Format(object? value) => value is IEnumerable items and not string
        ? string.Join(",", items.Cast<object>().Select(Format))
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static IEnumerable<Setting> Settings(object[] parts) =>
        from part in parts
        from property in part.GetType().GetProperties()
        let rule = property.GetCustomAttribute<TunableAttribute>()
        where rule is not null
        select new Setting(part, property, rule);

    // Values go through their invariant text, so numbers, strings and rows read from CSV or JSON all mean the same.
    private static object? Read(object? value, Setting setting)
    {
        Type? optional = Nullable.GetUnderlyingType(setting.Property.PropertyType);
        Type type = optional ?? setting.Property.PropertyType;
        string text = Format(value).Trim();
        if (optional is not null && text.Length == 0)
        {
            return null;
        }

        if (type == typeof(int[]))
        {
            return text.Split(',').Select(item => (int)ReadNumber(item, whole: true, setting)).ToArray();
        }

        if (type.IsEnum || type == typeof(bool))
        {
            object[] choices = type.IsEnum ? [.. Enum.GetValues(type).Cast<object>()] : [true, false];
            return choices.FirstOrDefault(choice => Format(choice).Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw Invalid(setting, $"one of {string.Join(", ", choices)}", text);
        }

        bool whole = type != typeof(double) && type != typeof(float);
        return Convert.ChangeType(ReadNumber(text, whole, setting), type, CultureInfo.InvariantCulture);
    }

    private static double ReadNumber(string text, bool whole, Setting setting)
    {
        TunableAttribute rule = setting.Rule;
        bool valid = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number >= rule.Min && number <= rule.Max && (!whole || number % 1 == 0) && (!rule.Odd || number % 2 == 1);
        string kind = rule.Odd ? "an odd number" : whole ? "a whole number" : "a number";
        return valid ? number : throw Invalid(setting, $"{kind} from {Format(rule.Min)} to {Format(rule.Max)}", text);
    }

    private static ArgumentException Invalid(Setting setting, string expected, string text) =>
        new($"The parameter {setting.Property.Name} must be {expected}, not '{text}'.");

    private sealed record Setting(object Part, PropertyInfo Property, TunableAttribute Rule);
}
