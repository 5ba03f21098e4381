using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>Lists the pictures that a PDF's pages show, each once, without decoding any. Soft masks are not pictures.</summary>
internal sealed class PdfSurvey
{
    private const double PointsPerInch = 72;

    /// <summary>Pictures that together cover less of their page than this are logos and illustrations.</summary>
    private const double LeastScanShare = 0.2;

    /// <summary>A picture with more of its area than this over or under others is a layer.</summary>
    private const double MostOverlapShare = 0.5;

    /// <summary>Scanners that cut a page into strips make fewer than this.</summary>
    private const int MostStrips = 500;

    /// <summary>Instructions may unpack to this many times the file's size, which stops pages that all share one bomb.</summary>
    private const int MostExpansion = 200;

    private readonly PdfFile file;
    private readonly PdfNotes notes;
    private readonly HashSet<IndirectReference> seen = [];
    private readonly List<PdfPicture> pictures = [];
    private long instructionBytes;

    private PdfSurvey(PdfFile file, PdfNotes notes) => (this.file, this.notes) = (file, notes);

    /// <summary>Refuses a signed file.</summary>
    public static List<PdfPicture> Take(PdfFile file, PdfNotes notes) => file.Guard(new PdfSurvey(file, notes).Take);

    private List<PdfPicture> Take()
    {
        List<PdfNode> pages = [.. file.Tree(file.Items(file.Catalog, "Pages")).Where(node => node.Dictionary.Entry("Kids") is null)];
        Faults.Require(pages.Count > 0, "it has no pages");
        if (IsSigned(pages))
        {
            throw new ImageFileException(ImageFault.UnsupportedImage, "A signed PDF is not supported: a repair would break its signature.");
        }

        for (int index = 0; index < pages.Count; index++)
        {
            Survey(pages[index], index + 1);
        }

        return pictures;
    }

    private bool IsSigned(List<PdfNode> pages)
    {
        IEnumerable<IToken> fields = file.Items(file.Dictionary(file.Catalog, "AcroForm"), "Fields")
            .Concat(pages.SelectMany(page => file.Items(page.Dictionary, "Annots")));
        IEnumerable<IToken?> permissions = file.Dictionary(file.Catalog, "Perms")?.Data.Values ?? [];
        return file.Tree(fields).Select(field => field.Dictionary.Entry("V")).Concat(permissions)
            .Any(value => (file.Resolve(value) as DictionaryToken).Entry("ByteRange") is not null);
    }

    private void Survey(PdfNode page, int number)
    {
        var contents = new PageContents(file);
        notes.Attempt(file, number, "The drawing instructions could not be read, so pictures may have been missed", () =>
        {
            contents.Read(page);
            return contents;
        });
        instructionBytes += contents.BytesRead;
        if (instructionBytes > (2L * PdfFilter.LongestStructure) + (MostExpansion * file.Stream.Length))
        {
            throw new ImageFileException(ImageFault.LimitExceeded, $"The PDF's pages unpack to over {MostExpansion} times its size.");
        }

        if (contents.HasInlinePicture)
        {
            notes.Add(number, "A picture written among the drawing instructions (an inline image) was left as it is", "");
        }

        List<Placement> all = contents.Placements;
        double area = file.Numbers(page.Holder("MediaBox"), "MediaBox") is [var left, var bottom, var right, var top]
            ? Math.Abs((right - left) * (top - bottom))
            : 0;
        bool isScan = all.Count <= MostStrips && all.Sum(placement => placement.Area) >= LeastScanShare * area;
        double unit = file.Numbers(page.Dictionary, "UserUnit") is [> 0 and var points] ? points : 1;
        foreach (Placement placement in all)
        {
            IToken? mask = file.Get(placement.Image, "Mask");
            bool isMasked = mask is not null || placement.Image.Entry("SMask") is IndirectReferenceToken;
            Add(placement, number, unit, isIncidental: !isScan || isMasked || IsLayer(placement, all));

            // The text of a mixed-raster page, and so its specks, is in the stencil through which the colours show.
            if (mask is StreamToken stencil && placement.Image.Entry("Mask") is IndirectReferenceToken reference)
            {
                Add(new(reference.Data, stencil.StreamDictionary, placement.Matrix), number, unit, isIncidental: true);
            }
        }
    }

    private static bool IsLayer(Placement placement, List<Placement> all) =>
        all.Where(other => !ReferenceEquals(other, placement)).Sum(placement.Overlap) > MostOverlapShare * placement.Area;

    private void Add(Placement placement, int page, double unit, bool isIncidental)
    {
        if (!seen.Add(placement.Reference)
            || notes.Attempt(file, page, PdfNotes.Unread, () => new PictureLayout(file, placement.Image)) is not { } layout)
        {
            return;
        }

        double Dots(int pixels, double x, double y) => Math.Round(pixels * PointsPerInch / unit / Math.Sqrt((x * x) + (y * y)), 2);
        TransformationMatrix matrix = placement.Matrix;
        (double across, double down) = (Dots(layout.Width, matrix.A, matrix.B), Dots(layout.Height, matrix.C, matrix.D));
        pictures.Add(new(placement.Reference, page, layout.Width, layout.Height, layout.BytesPerPixel)
        {
            Resolution = double.IsInfinity(across + down) ? null : Resolution.Of(across, down, inchesPerUnit: 1),
            IsIncidental = isIncidental,
        });
    }
}
