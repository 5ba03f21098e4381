using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>An image object, and the matrix that takes its unit square to the page.</summary>
internal sealed record Placement(IndirectReference Reference, DictionaryToken Image, TransformationMatrix Matrix)
{
    public double Area => Math.Abs((Matrix.A * Matrix.D) - (Matrix.B * Matrix.C));

    /// <summary>The area that the upright boxes around two placements share.</summary>
    public double Overlap(Placement other)
    {
        (TransformationMatrix one, TransformationMatrix two) = (Matrix, other.Matrix);
        return Shared(Extent(one.E, one.A, one.C), Extent(two.E, two.A, two.C))
            * Shared(Extent(one.F, one.B, one.D), Extent(two.F, two.B, two.D));
    }

    private static (double Low, double High) Extent(double origin, double across, double up) =>
        (origin + Math.Min(0, across) + Math.Min(0, up), origin + Math.Max(0, across) + Math.Max(0, up));

    private static double Shared((double Low, double High) one, (double Low, double High) two) =>
        Math.Max(0, Math.Min(one.High, two.High) - Math.Max(one.Low, two.Low));
}

/// <summary>Follows a page's drawing instructions, into forms and patterns, to find where it puts pictures.</summary>
internal sealed class PageContents(PdfFile file)
{
    private const int DeepestNesting = 32, MatrixLength = 6;

    /// <summary>Smaller inline pictures are bullets, rules and the glyphs of bitmap fonts.</summary>
    private const int LeastInlinePictureBytes = 1024;

    private readonly HashSet<IndirectReference> entered = [];

    public List<Placement> Placements { get; } = [];

    public bool HasInlinePicture { get; private set; }

    public long BytesRead { get; private set; }

    public void Read(PdfNode page)
    {
        using var joined = new MemoryStream();
        foreach (StreamToken part in file.Items(page.Dictionary, "Contents").Select(file.Resolve).OfType<StreamToken>())
        {
            joined.Append(Unpack(part));
            joined.WriteByte((byte)'\n');
        }

        Follow(joined.ToArray(), file.Dictionary(page.Holder("Resources"), "Resources"), TransformationMatrix.Identity, depth: 0);
    }

    private static TransformationMatrix Times(double[] values, TransformationMatrix matrix) =>
        values.Length == MatrixLength ? TransformationMatrix.FromArray(values).Multiply(matrix) : matrix;

    private byte[] Unpack(StreamToken stream)
    {
        byte[] instructions = PdfFilter.Unpack(file, stream);
        BytesRead += instructions.Length;
        return BytesRead < PdfFilter.LongestStructure ? instructions : throw Faults.Unsupported("A page of 64 MB or more of instructions");
    }

    private void Follow(byte[] instructions, DictionaryToken? resources, TransformationMatrix outer, int depth)
    {
        var scanner = new InstructionScanner(instructions);
        var saved = new Stack<TransformationMatrix>();
        var numbers = new List<double>();
        TransformationMatrix matrix = outer;
        for (IToken? previous = null; scanner.Next() is { } token; previous = token)
        {
            switch (token, previous)
            {
                case (NumericToken number, _):
                    // An operator takes the operands that are nearest to it.
                    numbers.RemoveRange(0, numbers.Count / MatrixLength);
                    numbers.Add(number.Data);
                    continue;
                case (OperatorToken { Data: "BI" }, _):
                    HasInlinePicture |= scanner.LargestInlinePicture >= LeastInlinePictureBytes;
                    break;
                case (OperatorToken { Data: "q" }, _) when saved.Count < ushort.MaxValue:
                    saved.Push(matrix);
                    break;
                case (OperatorToken { Data: "Q" }, _) when saved.Count > 0:
                    matrix = saved.Pop();
                    break;
                case (OperatorToken { Data: "cm" }, _):
                    matrix = Times([.. numbers], matrix);
                    break;
                case (OperatorToken { Data: "Do" }, NameToken name):
                    Draw(file.Dictionary(resources, "XObject").Entry(name.Data), resources, matrix, depth);
                    break;
                case (OperatorToken { Data: "scn" or "SCN" }, NameToken name):
                    Draw(file.Dictionary(resources, "Pattern").Entry(name.Data), resources, outer, depth);
                    break;
            }

            numbers.Clear();
        }
    }

    private void Draw(IToken? token, DictionaryToken? resources, TransformationMatrix matrix, int depth)
    {
        file.Cancel.ThrowIfCancellationRequested();
        if (token is not IndirectReferenceToken { Data: var reference })
        {
            return;
        }

        if (depth == DeepestNesting || !entered.Add(reference) || file.Resolve(token) is not StreamToken stream)
        {
            return;
        }

        DictionaryToken entries = stream.StreamDictionary;
        if (file.Name(entries, "Subtype") == "Image")
        {
            Placements.Add(new(reference, entries, matrix));
            return;
        }

        matrix = Times(file.Numbers(entries, "Matrix"), matrix);
        Follow(Unpack(stream), file.Dictionary(entries, "Resources") ?? resources, matrix, depth + 1);
    }
}
