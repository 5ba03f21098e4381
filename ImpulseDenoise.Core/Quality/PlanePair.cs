using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>A plane and its reference, read on the reference's scale even where their depths differ.</summary>
internal sealed class PlanePair(Plane actual, Plane reference)
{
    // A float file's range follows its content, so it says nothing about scale: floats count as 0 to 1.
    private readonly float _scale = FullScale(reference) / FullScale(actual);

    public int Width => reference.Width;

    public int Height => reference.Height;

    public SampleRange Range => reference.Range;

    /// <summary>The planes of two images, page by page. A grey page is compared with each channel of a colour one.</summary>
    /// <exception cref="ArgumentException">The images differ in pages, size or colour model.</exception>
    public static PlanePair[][] Of(IReadOnlyList<Frame> actual, IReadOnlyList<Frame> reference) => actual.Count == reference.Count
        ? [.. actual.Zip(reference, Of)]
        : throw new ArgumentException($"The image has {actual.Count} pages, but its reference has {reference.Count}.");

    /// <summary>Reads the same run of both planes, mirroring whatever lies outside.</summary>
    public void ReadRows(int x, int y, Span<float> actualRow, Span<float> referenceRow)
    {
        actual.ReadRow(x, y, actualRow);
        reference.ReadRow(x, y, referenceRow);
        for (int i = 0; _scale != 1 && i < actualRow.Length; i++)
        {
            actualRow[i] *= _scale;
        }
    }

    private static float FullScale(Plane plane) => plane.IsFloat ? 1 : plane.Range.Max;

    private static PlanePair[] Of(Frame actual, Frame reference)
    {
        if (actual.Width != reference.Width || actual.Height != reference.Height)
        {
            throw new ArgumentException(
                $"The image is {actual.Width}x{actual.Height}, but its reference is {reference.Width}x{reference.Height}.");
        }

        if (actual.Model != reference.Model && (actual.Model == ColorModel.Cmyk || reference.Model == ColorModel.Cmyk))
        {
            throw new ArgumentException($"The image is {actual.Model}, but its reference is {reference.Model}.");
        }

        static Plane Channel(Frame frame, int channel) => frame.Color[channel % frame.Color.Count];
        return [.. Enumerable.Range(0, Math.Max(actual.Color.Count, reference.Color.Count))
            .Select(channel => new PlanePair(Channel(actual, channel), Channel(reference, channel)))];
    }
}
