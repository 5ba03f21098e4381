using System.Globalization;
using System.IO.Hashing;

namespace ImpulseDenoise.Storage;

/// <summary>Tells whether bytes have changed. It guards against accidents, not forgery.</summary>
internal static class Checksum
{
    // Names the algorithm, and keeps a spreadsheet from taking the digits for a number.
    private const string Prefix = "xxh128-";

    public static string OfFile(string path)
    {
        using FileStream stream = File.OpenRead(LongPath.Of(path));
        return Of(stream);
    }

    /// <summary>Of the whole stream, wherever it stood.</summary>
    public static string Of(Stream stream)
    {
        var hash = new XxHash128();
        stream.Position = 0;
        hash.Append(stream);
        return Text(hash.GetCurrentHash());
    }

    public static string Of(byte[] bytes) => Text(XxHash128.Hash(bytes));

    public static bool IsWellFormed(string text) =>
        text.Length == Of([]).Length && text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    public static bool HaveSameBytes(string first, string second) => LengthOf(first) == LengthOf(second) && OfFile(first) == OfFile(second);

    private static long LengthOf(string path) => new FileInfo(LongPath.Of(RealPath.Of(path))).Length;

    private static string Text(byte[] hash) =>
        Prefix + string.Concat(hash.Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
}
