using UglyToad.PdfPig;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.CrossReference;
using UglyToad.PdfPig.Exceptions;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>The objects of a PDF, as PdfPig parses them. Streams are read when asked for and not kept. The source is left open.</summary>
internal sealed class PdfFile
{
    private const int LongestReferenceChain = 8, EndMarkerReach = 1024;

    private readonly Structure structure;

    public PdfFile(Stream source, CancellationToken cancel)
    {
        (Stream, Cancel) = (new GuardedStream(source, cancel), cancel);
        PdfDocument document = Guard(() => PdfDocument.Open(Stream, new() { FilterProvider = new StructureFilters() }));
        structure = document.IsEncrypted ? throw Encrypted() : document.Structure;
    }

    public Stream Stream { get; }

    public CancellationToken Cancel { get; }

    public DictionaryToken Catalog => structure.Catalog.CatalogDictionary;

    public CrossReferenceTable Index => structure.CrossReferenceTable;

    /// <summary>Words the many ways in which the libraries object to bad data as an <see cref="ImageFileException"/>.</summary>
    public T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (PdfDocumentEncryptedException)
        {
            throw Encrypted();
        }
        catch (OutOfMemoryException error)
        {
            throw new ImageFileException(ImageFault.LimitExceeded, "There is not enough memory to decode it.", error);
        }
        catch (Exception error)
            when (error is not (ImageFileException or UnauthorizedAccessException) && error.GetType() != typeof(IOException))
        {
            Cancel.ThrowIfCancellationRequested();
            throw structure is null && !HasEndMarker() ? Faults.CutShort() : Faults.Damaged("its contents cannot be decoded", error);
        }
    }

    /// <summary>Null for an object that the index lacks: PdfPig would search for it, and could find one in an attached PDF.</summary>
    public ObjectToken? Object(IndirectReference reference) =>
        Index.ObjectOffsets.Count == 0 || Index.ObjectOffsets.ContainsKey(reference) ? structure.TokenScanner.Get(reference) : null;

    public IToken? Resolve(IToken? token)
    {
        for (int step = 0; step < LongestReferenceChain && token is IndirectReferenceToken reference; step++)
        {
            token = Object(reference.Data)?.Data;
        }

        return token is NullToken ? null : token;
    }

    public IToken? Get(DictionaryToken? dictionary, string key) => Resolve(dictionary.Entry(key));

    public DictionaryToken? Dictionary(DictionaryToken? dictionary, string key) => Get(dictionary, key) as DictionaryToken;

    public string? Name(DictionaryToken? dictionary, string key) => (Get(dictionary, key) as NameToken)?.Data;

    public bool Flag(DictionaryToken? dictionary, string key) => Get(dictionary, key) is BooleanToken { Data: true };

    public int Whole(DictionaryToken? dictionary, string key, int otherwise = 0) =>
        Get(dictionary, key) is NumericToken number ? (int)Math.Clamp(number.Data, int.MinValue, int.MaxValue) : otherwise;

    /// <summary>The unresolved items of an array. Anything else counts as an array of itself.</summary>
    public IReadOnlyList<IToken> Items(DictionaryToken? dictionary, string key) => Get(dictionary, key) switch
    {
        null => [],
        ArrayToken array => array.Data,
        IToken single => [single],
    };

    public double[] Numbers(DictionaryToken? dictionary, string key) =>
        [.. Items(dictionary, key).Select(Resolve).OfType<NumericToken>().Select(number => number.Data)];

    /// <summary>The dictionaries of a tree that Kids entries link, in order, each after its ancestors and each once.</summary>
    public IEnumerable<PdfNode> Tree(IEnumerable<IToken> roots)
    {
        HashSet<IndirectReference> seen = [], seenLists = [];
        var waiting = new Stack<(IToken Token, PdfNode? Parent)>(roots.Reverse().Select(root => (root, (PdfNode?)null)));
        while (waiting.Count > 0)
        {
            (IToken token, PdfNode? parent) = waiting.Pop();
            if ((token is not IndirectReferenceToken reference || seen.Add(reference.Data)) && Resolve(token) is DictionaryToken dictionary)
            {
                var node = new PdfNode(dictionary, parent);
                yield return node;

                // A loop can also pass through a list of kids that is an object of its own.
                bool isRepeated = dictionary.Entry("Kids") is IndirectReferenceToken list && !seenLists.Add(list.Data);
                foreach (IToken kid in isRepeated ? [] : Items(dictionary, "Kids").Reverse())
                {
                    waiting.Push((kid, node));
                }
            }
        }
    }

    private bool HasEndMarker() => Stream.TextAt(Math.Max(0, Stream.Length - EndMarkerReach), EndMarkerReach).Contains("%%EOF");

    private static ImageFileException Encrypted() =>
        new(ImageFault.UnsupportedImage, "An encrypted PDF is not supported. Decrypt it first, with qpdf --decrypt for example.");
}

/// <summary>A page or form field, which inherits the entries that it lacks.</summary>
internal sealed class PdfNode(DictionaryToken dictionary, PdfNode? parent)
{
    private readonly PdfNode? parent = parent;

    public DictionaryToken Dictionary { get; } = dictionary;

    /// <summary>The nearest dictionary that has a key.</summary>
    public DictionaryToken? Holder(string key)
    {
        PdfNode? node = this;
        while (node is not null && node.Dictionary.Entry(key) is null)
        {
            node = node.parent;
        }

        return node?.Dictionary;
    }
}

internal static class PdfTokens
{
    /// <summary>An entry as it is written, which may be a reference.</summary>
    public static IToken? Entry(this DictionaryToken? dictionary, string key) =>
        dictionary is not null && dictionary.Data.TryGetValue(key, out IToken? token) ? token : null;

    /// <summary>The key under which an entry stands. Short keys are meant for inline pictures, but viewers take them anywhere.</summary>
    public static string Spelling(this DictionaryToken? dictionary, string key, string shortKey) =>
        dictionary.Entry(key) is null ? shortKey : key;

    /// <summary>Bytes as characters, one for one; fewer where the file ends.</summary>
    public static string TextAt(this Stream stream, long offset, long most) =>
        Bytes.Latin1.GetString(stream.ReadAt(offset, Math.Min(most, stream.Length - offset)));
}
