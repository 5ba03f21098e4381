using System.Collections;
using ImpulseDenoise.Inputs;

namespace ImpulseDenoise.Parameters;

internal static class NamedValues
{
    /// <summary>Reads a hashtable, or the properties of an object such as one from JSON or CSV, as a method's parameters.</summary>
    public static Dictionary<string, object?> From(object? source)
    {
        var values = new Dictionary<string, object?>(StringComparer.OrdinalIgnoreCase);
        switch (Rows.Unwrap(source))
        {
            case IDictionary table:
                foreach (DictionaryEntry entry in table)
                {
                    values[$"{entry.Key}"] = Rows.Unwrap(entry.Value);
                }

                break;
            case IEnumerable or ValueType:
                throw new Failure(ErrorId.InvalidParameter, "-Parameter takes a hashtable, such as @{ K = 0.7 }.");
            case object row:
                foreach (PSPropertyInfo property in PSObject.AsPSObject(row).Properties)
                {
                    values[property.Name] = Rows.Unwrap(property.Value);
                }

                break;
        }

        return values;
    }
}
