using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>The JBIG2Globals streams, in which pictures keep their symbols. They are often most of a file.</summary>
internal static class SharedSymbols
{
    /// <summary>Those that only the replaced pictures use. Any object of the file may be a user, even one that no page shows.</summary>
    public static IndirectReference[] Orphans(PdfFile file, IndirectReference[] replaced)
    {
        IndirectReference[] used = [.. replaced.SelectMany(picture => UsedBy(file, picture))];
        IEnumerable<IndirectReference> others = file.Index.ObjectOffsets.Keys.Except(replaced);
        try
        {
            return used.Length == 0 ? [] : file.Guard(() => used.Except(others.SelectMany(other => UsedBy(file, other))).ToArray());
        }
        catch (ImageFileException)
        {
            // An object that cannot be read may still be a user.
            return [];
        }
    }

    private static IEnumerable<IndirectReference> UsedBy(PdfFile file, IndirectReference user) => file
        .Items((file.Object(user)?.Data as StreamToken)?.StreamDictionary, "DecodeParms")
        .Select(parameters => (file.Resolve(parameters) as DictionaryToken).Entry("JBIG2Globals"))
        .OfType<IndirectReferenceToken>()
        .Select(globals => globals.Data)
        .Where(globals => file.Object(globals)?.Data is StreamToken);
}
