using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>How close an image is to its reference, over all colour channels and pages. Each figure is computed when asked for.</summary>
public sealed class ImageComparison
{
    private readonly RasterImage _image;
    private readonly RasterImage _reference;
    private readonly PlanePair[][] _pages;
    private readonly ParallelOptions _work;
    private readonly Lazy<(double Mse, double Mae, double Relative)> _errors;

    /// <summary>Pairs an image with its reference, whose scale the errors are given on.</summary>
    /// <exception cref="ArgumentException">They differ in size, pages or colour model.</exception>
    public ImageComparison(RasterImage image, RasterImage reference, CancellationToken cancellation = default)
    {
        (_image, _reference) = (image, reference);
        _pages = PlanePair.Of(image.Frames, reference.Frames);
        _work = new ParallelOptions { CancellationToken = cancellation };
        _errors = new(SumErrors);
    }

    private IEnumerable<PlanePair> Pairs => _pages.SelectMany(page => page);

    /// <summary>The mean squared error.</summary>
    public double Mse() => _errors.Value.Mse;

    /// <summary>The mean absolute error.</summary>
    public double Mae() => _errors.Value.Mae;

    /// <summary>The peak signal-to-noise ratio in dB; infinite for identical images.</summary>
    public double Psnr() => -10 * Math.Log10(_errors.Value.Relative);

    /// <summary>The mean structural similarity; 1 for identical images.</summary>
    public double Ssim() => WeightedMean(pair => Quality.Ssim.Measure(pair, null, _work));

    /// <summary>The mean image quality index; 1 for identical images.</summary>
    public double Iqi() => WeightedMean(pair => Quality.Iqi.Measure(pair, null, _work));

    /// <summary>Pratt's figure of merit on Canny edges; 1 where the edges coincide.</summary>
    public double Fom() => _image.Frames
        .Zip(_reference.Frames, (page, ideal) => FigureOfMerit.Measure(Canny.Edges(page, _work), Canny.Edges(ideal, _work), _work))
        .Average();

    /// <summary>The image enhancement factor: how many times smaller the squared error is than that of <paramref name="noisy"/>.</summary>
    public double Ief(RasterImage noisy)
    {
        double before = new ImageComparison(noisy, _reference, _work.CancellationToken).Mse();
        return before == Mse() ? 1 : before / Mse();
    }

    /// <summary>The structural similarity around each pixel, averaged over the channels, as a floating-point image.</summary>
    public RasterImage SsimMap() => Map("ssim", Quality.Ssim.Measure);

    /// <summary>The quality index around each pixel, averaged over the channels, as a floating-point image.</summary>
    public RasterImage IqiMap() => Map("iqi", Quality.Iqi.Measure);

    private static double Area(PlanePair pair) => (double)pair.Width * pair.Height;

    private double WeightedMean(Func<PlanePair, double> score) => Pairs.Sum(pair => score(pair) * Area(pair)) / Pairs.Sum(Area);

    private (double, double, double) SumErrors()
    {
        double squared = 0, absolute = 0, relative = 0, samples = Pairs.Sum(Area);
        foreach (PlanePair pair in Pairs)
        {
            (double Squared, double Absolute) sums = Difference.Sums(pair, _work);
            squared += sums.Squared;
            absolute += sums.Absolute;
            relative += sums.Squared / ((double)pair.Range.Span * pair.Range.Span);
        }

        return (squared / samples, absolute / samples, relative / samples);
    }

    private RasterImage Map(string metric, Func<PlanePair, Plane<float>?, ParallelOptions, double> measure) => new([.. _pages.Select(page =>
    {
        Plane<float> mean = new(page[0].Width, page[0].Height, new(0, 1)), channel = mean.Copy();
        foreach (PlanePair pair in page)
        {
            measure(pair, channel, _work);
            for (int i = 0; i < mean.Length; i++)
            {
                mean.Samples[i] += channel.Samples[i] / page.Length;
            }
        }

        return new Frame(ColorModel.Gray, [mean], 32);
    })])
    {
        Name = $"{Path.GetFileNameWithoutExtension(_image.Name)}.{metric}.tif",
    };
}
