namespace ImpulseDenoise.Codecs.Fits;

/// <summary>The bytes of a FITS file. One that is packed with gzip is unpacked only as far as it is read, so limits apply first.</summary>
internal sealed class FitsSource : IDisposable
{
    public const long LongestFile = 2_000_000_000;

    /// <summary>Room for headers, beside the samples that MaxDecodedBytes counts.</summary>
    private const long HeaderAllowance = 1 << 20;

    /// <summary>The least by which the buffer of unpacked bytes grows.</summary>
    private const int SmallestStep = 1 << 15;

    private readonly Stream stream;
    private readonly ImageLimits limits;
    private readonly GzipReader? gzip;
    private byte[] unpacked = [];
    private int unpackedLength;

    public FitsSource(Stream stream, ImageLimits limits)
    {
        (this.stream, this.limits) = (stream, limits);
        if (GzipReader.StartsMember(stream.ReadAt(0, 3)))
        {
            RequireReadableWhole();
            gzip = new(stream.ReadAt(0, stream.Length));
        }
    }

    public static ReadOnlySpan<byte> Signature => "SIMPLE  ="u8;

    public static ImageFileException TooLong() => new(ImageFault.LimitExceeded, "A FITS file of more than 2 GB cannot be read.");

    public void RequireReadableWhole()
    {
        if (stream.Length > LongestFile)
        {
            throw TooLong();
        }
    }

    /// <summary>Whether the file has at least this many bytes.</summary>
    public bool Reaches(long length)
    {
        if (gzip is null)
        {
            return length <= stream.Length;
        }

        if (length > LongestFile)
        {
            throw TooLong();
        }

        if (length - HeaderAllowance > limits.MaxDecodedBytes)
        {
            throw new ImageFileException(
                ImageFault.LimitExceeded, $"The file unpacks to more than the MaxDecodedBytes limit of {limits.MaxDecodedBytes}.");
        }

        // The buffer grows with the data, so that a false length costs nothing.
        while (unpackedLength < length && unpackedLength == unpacked.Length)
        {
            Array.Resize(ref unpacked, (int)Math.Min((2L * unpacked.Length) + SmallestStep, LongestFile));
            unpackedLength += gzip.Read(unpacked, unpackedLength, unpacked.Length - unpackedLength);
        }

        return length <= unpackedLength;
    }

    public byte[] Read(long offset, int count)
    {
        if (!Reaches(offset + count))
        {
            throw Faults.CutShort();
        }

        return gzip is null ? stream.ReadAt(offset, count) : unpacked.Part((int)offset, count);
    }

    public FitsFile ReadWhole(CancellationToken cancel)
    {
        if (gzip is null)
        {
            return new(stream.ReadAt(0, stream.Length));
        }

        while (Reaches(unpackedLength + 1L))
        {
            cancel.ThrowIfCancellationRequested();
        }

        Array.Resize(ref unpacked, unpackedLength);

        // An index in the header would no longer fit the data.
        return new(unpacked) { GzipHeader = gzip.HasExtraField ? GzipWriter.BareHeader : gzip.Header, GzipTrailer = gzip.Trailer };
    }

    public void Dispose() => gzip?.Dispose();
}
