using System.Collections.Concurrent;
using ImpulseDenoise.Auto.Spots.Series;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;

namespace ImpulseDenoise.Inputs;

/// <summary>Under -Together, holds the inputs back, so that all are surveyed before any is judged or written.</summary>
internal sealed class SeriesInputs(SeriesSurvey survey, ImageLimits limits, CancellationToken cancellation)
{
    private readonly List<ImageSource> _sources = [];
    private readonly ConcurrentDictionary<object, SeriesEvidence?[]> _evidence = [];

    public void Add(ImageSource source) => _sources.Add(source);

    /// <summary>Surveys the inputs, and returns them in their order.</summary>
    /// <param name="showProgress">Is told of each input as its turn comes, with the percentage done.</param>
    public IReadOnlyList<ImageSource> Survey(Action<ImageSource, int> showProgress)
    {
        SeriesEvidence?[][] evidence = survey.Run(_sources.Count, indices => ReadAhead(indices, showProgress));
        for (int i = 0; i < evidence.Length; i++)
        {
            _evidence[KeyOf(_sources[i])] = evidence[i];
        }

        return _sources;
    }

    public IReadOnlyList<SeriesEvidence?>? EvidenceOn(ImageSource source) =>
        _evidence.TryGetValue(KeyOf(source), out SeriesEvidence?[]? evidence) ? evidence : null;

    private static object KeyOf(ImageSource source) => (object?)source.Image ?? source.Path!;

    /// <summary>Each file is decoded while the one before it is surveyed.</summary>
    private IEnumerable<RasterImage?> ReadAhead(IReadOnlyList<int> indices, Action<ImageSource, int> showProgress)
    {
        Task<RasterImage?>? Start(int turn) => turn < indices.Count ? Task.Run(() => TryRead(_sources[indices[turn]])) : null;
        Task<RasterImage?>? next = Start(0);
        try
        {
            for (int turn = 0; next is not null; turn++)
            {
                showProgress(_sources[indices[turn]], 100 * turn / indices.Count);
                RasterImage? image = next.GetAwaiter().GetResult();
                cancellation.ThrowIfCancellationRequested();
                next = Start(turn + 1);
                yield return image;
            }
        }
        finally
        {
            // No file may still be open once the command has ended.
            next?.Wait(CancellationToken.None);
        }
    }

    /// <summary>Null for a PDF, which holds no camera's frames, and for a file that fails, whose error comes when its turn does.</summary>
    private RasterImage? TryRead(ImageSource source)
    {
        try
        {
            using PagewiseFile? document = source.OpenPagewise(limits, cancellation);
            return document is null ? source.Load(limits, cancellation) : null;
        }
        catch (Exception)
        {
            return null;
        }
    }
}
