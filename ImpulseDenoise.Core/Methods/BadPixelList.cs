using System.Globalization;
using System.Text;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Methods;

/// <summary>The text files of dcraw and RawTherapee. Both count from zero in the unrotated visible area, as a frame does.</summary>
internal sealed class BadPixelList
{
    /// <summary>RawTherapee's extension, and the whole name of the list that dcraw looks for.</summary>
    private const string Extension = ".badpixels";

    /// <summary>Room for a million pixels, with their times and comments.</summary>
    private const long LongestFile = 64 << 20;

    private readonly List<ListedPixel> _pixels;

    private BadPixelList(List<ListedPixel> pixels) => _pixels = pixels;

    public static bool IsListName(string path) =>
        path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) || path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null unless the path is that of a file with text in it, or of an empty one that is named like a list.</summary>
    /// <exception cref="ImageFileException">The text is no list, or has a line that could be misread.</exception>
    public static BadPixelList? TryLoad(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        if (ImageFile.StampOf(path) is (0, _))
        {
            return IsListName(path) ? new([]) : null;
        }

        using FileStream file = ImageFile.Open(path);
        if (ImageCodec.Sniff(file) is not null || !IsText(FormatSniffer.HeadOf(file)))
        {
            return null;
        }

        if (file.Length > LongestFile)
        {
            throw new ImageFileException(ImageFault.LimitExceeded, $"A bad-pixel list may have at most {LongestFile >> 20} MB.");
        }

        file.Position = 0;
        using var text = new StreamReader(file);
        return new(BadPixelParser.Parse(text));
    }

    /// <summary>Writes the light pixels of a mask, in the form that the name asks for. Returns a sentence for each thing lost.</summary>
    public static IReadOnlyList<string> Save(RasterImage mask, string path, bool overwrite)
    {
        if (!MaskPicture.IsTwoTone(mask))
        {
            throw new ImageFileException(ImageFault.UnsupportedImage, "Only a map or a mask can be written as a bad-pixel list.");
        }

        IReadOnlyList<IReadOnlyList<Mask>> pages = MaskPicture.Read(mask);
        if (pages.Count > 1)
        {
            throw new ImageFileException(
                ImageFault.UnsupportedImage, $"A bad-pixel list holds one page, not {pages.Count}. Find-DefectivePixel maps them as one.");
        }

        bool isForDcraw = !path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) || Path.GetFileName(path) == Extension;
        AtomicFile.Write(path, overwrite, stream => Write(pages[0], isForDcraw, stream));
        return pages[0].Count > 1 ? ["A bad-pixel list has no channels, so a pixel that is flagged in one is listed as a whole."] : [];
    }

    /// <summary>Flags the listed pixels on every page, but for those that went bad after the page was taken.</summary>
    /// <exception cref="ArgumentException">A pixel lies outside a page.</exception>
    public NoiseMap Apply(RasterImage image) => new(image, [.. image.Frames.Select(frame =>
    {
        Mask mask = frame.IsAuxiliary ? new(frame.Width, frame.Height) : MaskFor(frame);
        return new Findings([.. frame.Color.Select(_ => mask)]);
    })]);

    /// <summary>Windows PowerShell's redirection writes UTF-16, which starts with a mark and is full of zeros.</summary>
    private static bool IsText(byte[] head) =>
        head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || head.All(value => value is >= (byte)' ' or (>= (byte)'\t' and <= (byte)'\r'));

    private static void Write(IReadOnlyList<Mask> channels, bool isForDcraw, Stream stream)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 12, leaveOpen: true);
        text.Write(isForDcraw ? "# column row time\n" : "");
        Mask first = channels[0];
        for (int y = 0; y < first.Height; y++)
        {
            foreach (int index in channels.SelectMany(mask => mask.IndicesIn(y, y + 1)).Distinct().OrderBy(index => index))
            {
                // A time of 0 says that the pixel was always bad.
                text.Write(FormattableString.Invariant($"{index % first.Width} {y}{(isForDcraw ? " 0" : "")}\n"));
            }
        }
    }

    /// <summary>In seconds since 1970, if the file says. Like dcraw, this takes the camera's clock for local time.</summary>
    private static long? TimeTaken(Frame frame)
    {
        const int DateTimeOriginal = 36867;
        TiffDirectory? exif = Exif.Parse((frame.Traits as PageTraits)?.Container.Describe().Exif);
        string? text = exif?.Child(Tag.Exif)?.Text(DateTimeOriginal) is { Length: > 0 } original ? original : exif?.Text(Tag.DateTime);
        return DateTimeOffset.TryParseExact(
            text, "yyyy:MM:dd HH:mm:ss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeLocal, out DateTimeOffset taken)
            ? taken.ToUnixTimeSeconds()
            : null;
    }

    private Mask MaskFor(Frame frame)
    {
        long taken = (_pixels.Exists(pixel => pixel.BadSince > 0) ? TimeTaken(frame) : null) ?? long.MaxValue;
        var mask = new Mask(frame.Width, frame.Height);
        foreach ((long x, long y, long badSince, int line) in _pixels)
        {
            if (x < 0 || y < 0 || x >= frame.Width || y >= frame.Height)
            {
                throw new ArgumentException(
                    $"Line {line} of the bad-pixel list names column {x}, row {y}, but the image is {frame.Width}x{frame.Height}. "
                    + "A list counts from zero in the unrotated image.");
            }

            mask[(int)x, (int)y] |= badSince <= taken;
        }

        return mask;
    }
}
