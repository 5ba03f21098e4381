using ImpulseDenoise.Auto;
using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Methods;

/// <summary>Sorts pages into series, each of one size, depth and camera, and gathers what each says of its frames.</summary>
internal sealed class SeriesSurvey(Overrides overrides, bool bayer, CancellationToken cancellation)
{
    /// <summary>Further series wait for another reading of their files, so that memory does not grow with their number either.</summary>
    private const int MostAtOnce = 3;

    private readonly ParallelOptions _work = new() { CancellationToken = cancellation };

    /// <summary>The evidence on those pages that are pictures, or null if it is not about this image's pages.</summary>
    public static SeriesEvidence?[]? OnPictures(RasterImage image, IReadOnlyList<SeriesEvidence?>? series) =>
        series?.Count == image.FrameCount ? [.. series.Where((_, page) => !Subject.IsNoPicture(image.Frames[page]))] : null;

    /// <summary>For each image, the evidence on each of its pages, which is null for a page that fits no series.</summary>
    /// <param name="count">The number of images.</param>
    /// <param name="read">Reads the images with the given indices in turn, and gives null for any that cannot be read.</param>
    public SeriesEvidence?[][] Run(int count, Func<IReadOnlyList<int>, IEnumerable<RasterImage?>> read)
    {
        SeriesEvidence?[][] evidence = [.. Enumerable.Repeat(Array.Empty<SeriesEvidence?>(), count)];
        Dictionary<Sort, List<int>> waiting = [];
        Survey([.. Enumerable.Range(0, count)], wanted: null);
        List<KeyValuePair<Sort, List<int>>> rest = [.. waiting.Where(series => series.Value.Count >= SteadySites.FewestFrames)];
        rest.ForEach(series => Survey([.. series.Value.Distinct()], series.Key));
        return evidence;

        void Survey(IReadOnlyList<int> indices, Sort? wanted)
        {
            Dictionary<Sort, FrameSeries> open = [];
            foreach ((int index, RasterImage? image) in indices.Zip(read(indices), (index, image) => (index, image)))
            {
                if (image is not null && evidence[index].Length != image.FrameCount)
                {
                    evidence[index] = new SeriesEvidence?[image.FrameCount];
                }

                foreach ((int number, Sort sort, Page page) in PagesOf(image).Where(one => wanted is null || one.Sort == wanted))
                {
                    if (!open.ContainsKey(sort) && open.Count == MostAtOnce)
                    {
                        (waiting.TryGetValue(sort, out List<int>? members) ? members : waiting[sort] = []).Add(index);
                        continue;
                    }

                    evidence[index][number] = (open.TryGetValue(sort, out FrameSeries? series) ? series : open[sort] = new()).Add(page);
                }
            }

            open.Values.ToList().ForEach(series => series.Finish());
        }
    }

    private IEnumerable<(int Number, Sort Sort, Page Page)> PagesOf(RasterImage? image)
    {
        for (int number = 0; number < (image?.FrameCount ?? 0); number++)
        {
            Frame stored = image!.Frames[number];
            if (!Subject.IsNoPicture(stored) && new Subject(stored, bayer, isAdaptive: true).Frame is var frame
                && new Page(frame, overrides.CriteriaFor(frame), _work) is var page && Flow.MayBeFromCamera(page))
            {
                yield return (number, new(frame.Width, frame.Height, frame.Model, frame.BitDepth, Codecs.CameraName.Of(stored)), page);
            }
        }
    }

    private sealed record Sort(int Width, int Height, ColorModel Model, int BitDepth, string? Camera);
}
