using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pnm;

/// <summary>Reads PBM, PGM and PPM, plain or binary. A binary file may hold several pictures in a row.</summary>
internal sealed class PnmReader : ImageReader
{
    private readonly List<(PnmContainer Header, long Start)> pictures = [];

    public PnmReader(Stream stream, ImageLimits limits)
        : base(stream, limits)
    {
        stream.Position = 0;
        do
        {
            PnmContainer header = ReadHeader();
            Declare(header.Width, header.Height, header.Channels * ((header.StoredBits + 7) / 8));
            pictures.Add((header, stream.Position));

            // A plain sample takes at least one character.
            long leastPerRow = SampleRows.ByteCount(header.Width, header.Channels * (header.IsPlain ? 8 : header.StoredBits));
            stream.SeekTo(stream.Position + (leastPerRow * header.Height));
        }
        while (!pictures[^1].Header.IsPlain && AtAnotherPicture());
    }

    public static ImageFormat FormatOf(int digit) => ((digit - '0') % 3) switch
    {
        1 => ImageFormat.Pbm,
        2 => ImageFormat.Pgm,
        _ => ImageFormat.Ppm,
    };

    /// <summary>Tells a header from a note that happens to begin "P1 ".</summary>
    public static bool StartsLikeHeader(byte[] head) => (IsSpace(head[2]) || head[2] == '#')
        && head.Skip(2).FirstOrDefault(letter => !IsSpace(letter)) is 0 or (byte)'#' or (>= (byte)'0' and <= (byte)'9');

    public override IReadOnlyList<Frame> Read(CancellationToken cancel) =>
        [.. pictures.Select((picture, index) => Read(picture.Header, picture.Start, index == pictures.Count - 1, cancel))];

    private static bool IsSpace(int letter) => letter is ' ' or (>= '\t' and <= '\r');

    private Frame Read(PnmContainer header, long start, bool isLast, CancellationToken cancel)
    {
        List<byte[]> comments = [.. header.Comments];
        Stream.Position = start;
        Plane[] planes = SampleRows.Allocate(header.Channels, header.Width, header.Height, header.Maximum);
        var rows = new SampleRows(planes, header.IsPlain ? Math.Max(8, header.StoredBits) : header.StoredBits);
        var row = new byte[rows.ByteCount(header.Width)];
        int size = (header.StoredBits + 7) / 8;
        bool mayExceed = header.Maximum != (1 << header.StoredBits) - 1;
        for (int y = 0; y < header.Height; y++)
        {
            cancel.ThrowIfCancellationRequested();
            Stream.Fill(row, 0, header.IsPlain ? 0 : row.Length);
            for (int at = 0; at < row.Length && (header.IsPlain || mayExceed); at += size)
            {
                long sample = header.IsPlain ? ReadNumber(comments, oneDigit: header.IsBilevel) : row.Number(at, size, bigEndian: true);
                Faults.Require(sample <= header.Maximum, "a sample is larger than the declared maximum");
                row.Put(at, size, sample, bigEndian: true);
            }

            rows.Unpack(row, y);
        }

        long end = Stream.Position;
        if (header.IsPlain && AtAnotherPicture())
        {
            throw Faults.Unsupported("A plain Netpbm file with several pictures");
        }

        byte[] trailer = isLast ? Stream.ReadAt(end, Stream.Length - end) : [];
        header = header with { Comments = comments, Trailer = trailer.All(letter => IsSpace(letter)) ? [] : trailer };
        int depth = Enumerable.Range(1, 16).First(bits => header.Maximum < 1 << bits);

        // The first picture names the file's format, whatever kinds follow it.
        ImageFormat format = FormatOf('0' + pictures[0].Header.Kind);
        return Frames.Of(header.IsBilevel ? [planes[0].Flip(1)] : planes, depth).ReadFrom(format, header);
    }

    private bool AtAnotherPicture()
    {
        int letter;
        do
        {
            letter = Stream.ReadByte();
        }
        while (IsSpace(letter));

        bool found = letter == 'P' && Stream.ReadByte() is >= '1' and <= '6';
        Stream.Position -= found ? 2 : 0;
        return found;
    }

    private PnmContainer ReadHeader()
    {
        List<byte[]> comments = [];
        int kind = Stream.Next(2)[1] - '0', width = ReadNumber(comments), height = ReadNumber(comments);
        int maximum = kind % 3 == 1 ? 1 : ReadNumber(comments);
        Faults.Require(maximum is >= 1 and <= ushort.MaxValue, "its maximum sample value is not from 1 to 65535");
        return new(kind, width, height, maximum, comments);
    }

    /// <summary>Consumes exactly one character after the number, since the next may be a sample that looks like a space.</summary>
    private int ReadNumber(List<byte[]> comments, bool oneDigit = false)
    {
        int letter = Stream.NextByte();
        for (; IsSpace(letter) || letter == '#'; letter = Stream.NextByte())
        {
            SkipComment(letter, comments);
        }

        Faults.Require(letter is >= '0' and <= '9', "it has text where a number belongs");
        long number = 0;
        for (; letter is >= '0' and <= '9'; letter = oneDigit ? ' ' : Stream.ReadByte())
        {
            number = Math.Min((number * 10) + letter - '0', int.MaxValue);
        }

        Faults.Require(letter is -1 or '#' || IsSpace(letter), "it has text where a number belongs");
        SkipComment(letter, comments);
        return (int)number;
    }

    private void SkipComment(int first, List<byte[]> comments)
    {
        if (first != '#')
        {
            return;
        }

        List<byte> text = [];
        for (int letter; (letter = Stream.ReadByte()) is not (-1 or '\n' or '\r');)
        {
            text.Add((byte)letter);
        }

        comments.Add([.. text]);
    }
}
