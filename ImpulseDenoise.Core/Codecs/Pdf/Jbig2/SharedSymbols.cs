using ImpulseDenoise.Imaging;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2;

/// <summary>The JBIG2Globals streams, in which pictures keep their symbols. They are often most of a file.</summary>
internal sealed class SharedSymbols(PdfFile file)
{
    private readonly HashSet<IndirectReference> formerUsers = [];
    private ILookup<IndirectReference, IndirectReference>? users;
    private (IndirectReference Globals, SymbolStock Stock)? latest;

    /// <summary>Those whose every user has been coded without them.</summary>
    public IEnumerable<IndirectReference> Orphans =>
        users?.Where(group => group.All(formerUsers.Contains)).Select(group => group.Key) ?? [];

    /// <summary>A page coded with the symbols that its picture shares, if that beats a coding that stands alone and reads back.</summary>
    public CodedPicture Cheaper(IndirectReference picture, Plane page, CodedPicture alone, Func<CodedPicture, bool> readsBack)
    {
        try
        {
            if (file.Guard(() => Reuse(picture, page, alone.Data.Length)) is { } reused && readsBack(reused))
            {
                return reused;
            }
        }
        catch (ImageFileException)
        {
            // The picture itself may have needed only the sound part of its globals.
        }

        formerUsers.Add(picture);
        return alone;
    }

    private CodedPicture? Reuse(IndirectReference picture, Plane page, int lengthToBeat)
    {
        if (UsedBy(picture).ToArray() is not [var globals])
        {
            return null;
        }

        users ??= FindUsers();
        var stream = (StreamToken)file.Object(globals)!.Data;
        if (latest?.Globals.Equals(globals) != true)
        {
            latest = (globals, new(PdfFilter.Unpack(file, stream), page.Length, file.Cancel));
        }

        CodedPicture coded = Jbig2Encoder.FromSymbols(page, file.Cancel, latest!.Value.Stock);
        int share = users.Contains(globals) ? stream.Data.Length / users[globals].Count() : 0;
        string parameters = $"/DecodeParms << /JBIG2Globals {globals.ObjectNumber} {globals.Generation} R >>";
        return coded.Data.Length + share < lengthToBeat ? coded with { Entries = $"{coded.Entries} {parameters}" } : null;
    }

    /// <summary>Any object may be a user, even one that no page shows. If one cannot be read, no stream's users are known.</summary>
    private ILookup<IndirectReference, IndirectReference> FindUsers()
    {
        (IndirectReference Globals, IndirectReference User)[] uses;
        try
        {
            uses = file.Guard(() =>
                file.Index.ObjectOffsets.Keys.SelectMany(user => UsedBy(user).Select(globals => (globals, user))).ToArray());
        }
        catch (ImageFileException)
        {
            uses = [];
        }

        return uses.ToLookup(use => use.Globals, use => use.User);
    }

    private IEnumerable<IndirectReference> UsedBy(IndirectReference user) => PdfFilter
        .ParametersOf(file, (file.Object(user)?.Data as StreamToken)?.StreamDictionary)
        .Select(parameters => (file.Resolve(parameters) as DictionaryToken).Entry("JBIG2Globals"))
        .OfType<IndirectReferenceToken>()
        .Select(globals => globals.Data)
        .Where(globals => file.Object(globals)?.Data is StreamToken);
}
