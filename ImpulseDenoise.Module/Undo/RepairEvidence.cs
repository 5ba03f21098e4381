using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Quality;
using ImpulseDenoise.Reporting;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Undo;

/// <summary>Where no checksum was kept, tells from the two files alone whether one is still a plain repair of the other.</summary>
internal sealed class RepairEvidence(RasterImage original, RasterImage present, CancellationToken cancellation)
{
    // Two repairs of one picture agree in the mean of every tile to within this many 8-bit levels; retouching that can be seen does not.
    private const int TileSide = 16, TileTolerance = 12;

    // Any quality will do: it makes a lossy writer code the pixels afresh, so that only the metadata can differ.
    private const int FreshQuality = 90;

    private readonly ImageFormat _format = ImageCodec.SourceFormat(present)!.Value;

    private bool IsLossy => ImageCodec.IsLossy(present, _format, null);

    /// <summary>Whether some method at its defaults, or Auto overruled, gives the very bytes that the file has.</summary>
    public bool CanBeMadeAgain(string checksum) => PageChange.HaveSameSizes(original, present) && Candidates().Any(denoiser =>
    {
        NoiseMap map = denoiser.Find(original, cancellation);
        return map.Count > 0 && Encode(denoiser.Restore(map, cancellation), quality: null).Checksum == checksum;
    });

    /// <summary>For rows of release 0.1, whose repairs cannot be made again: the metadata is intact and the count of pixels fits.</summary>
    public bool FitsRow(long pixelsChanged)
    {
        if (!PageChange.HaveSameSizes(original, present))
        {
            return false;
        }

        bool isSameKind = _format == ImageCodec.SourceFormat(original)
            && AllPages(original, (old, now) => (old.Model, old.BitDepth) == (now.Model, now.BitDepth));
        if (isSameKind && !HaveSameMetadata())
        {
            return false;
        }

        if (isSameKind && !IsLossy)
        {
            long count = Difference.ChangedPixels(original, present, new() { CancellationToken = cancellation });

            // A palette can round a repaired pixel back to what it was.
            bool mayRound = present.Frames.Any(frame => frame.Traits is PageTraits { Container.RoundsSamples: true });
            if (count >= pixelsChanged || !mayRound)
            {
                return count == pixelsChanged;
            }
        }

        return AllPages(ProposedRepair.Denoiser.Repair(original, cancellation), LookAlike);
    }

    // The likeliest first, as each costs a repair.
    private static IEnumerable<Denoiser> Candidates() =>
    [
        new(),
        ProposedRepair.Denoiser,
        .. Catalogue.Methods.Where(method => method.Name != Catalogue.Default).Select(method => new Denoiser(method.Name)),
        .. typeof(NoiseModel).GetEnumNames().Select(model =>
            new Denoiser(Catalogue.Default, new Dictionary<string, object?> { [nameof(Diagnosis.Model)] = model })),
    ];

    private static bool LookAlike(Frame expected, Frame actual)
    {
        for (int y = 0; y < actual.Height; y += TileSide)
        {
            for (int x = 0; x < actual.Width; x += TileSide)
            {
                var tile = new Area(x, y, Math.Min(TileSide, actual.Width - x), Math.Min(TileSide, actual.Height - y));
                byte[] first = Preview.Of(expected, tile, expected.Range).Rgb, second = Preview.Of(actual, tile, actual.Range).Rgb;
                if (Math.Abs(first.Zip(second, (one, other) => one - other).Sum()) > TileTolerance * 3 * TileSide * TileSide)
                {
                    return false;
                }
            }
        }

        return true;
    }

    // A TIFF is written back with its parts where they were, but release 0.1 laid each one out afresh.
    private static RasterImage WithoutLayout(RasterImage image) => image.With([.. image.Frames.Select(WithoutLayout)]);

    private static Frame WithoutLayout(Frame frame)
    {
        if (frame.Traits is not PageTraits { Container: TiffContainer tiff } traits)
        {
            return frame;
        }

        var afresh = new PageTraits(traits.Format, frame, tiff with { Skeleton = null }, traits.Palette, traits.Timing)
        {
            Losses = traits.Losses,
        };
        return frame with { Traits = afresh };
    }

    private bool AllPages(RasterImage image, Func<Frame, Frame, bool> agree) => image.Frames.Zip(present.Frames, agree).All(same => same);

    // Given the same colours, two files are written alike unless something else in them differs.
    private bool HaveSameMetadata()
    {
        RasterImage recoloured = original.With([.. original.Frames.Zip(present.Frames, (old, now) => old with { Color = now.Color })]);
        int? quality = IsLossy ? FreshQuality : null;
        (string Checksum, int Losses) expected = Encode(WithoutLayout(recoloured), quality);
        (string Checksum, int Losses) actual = Encode(WithoutLayout(present), quality);
        return expected.Checksum == actual.Checksum && actual.Losses <= expected.Losses;
    }

    private (string Checksum, int Losses) Encode(RasterImage image, int? quality)
    {
        using var stream = new MemoryStream();
        int losses = ImageCodec.Encode(image, stream, _format, quality, cancellation).Count;
        return (Checksum.Of(stream), losses);
    }
}
