using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>
/// The layers of the viewer: the repaired page, over it the old values of just the pixels that changed, and over that the marks. So a
/// page is stored once, and a flip moves nothing that the repair did not.
/// </summary>
internal sealed class WholePage
{
    // A letter-size or A4 page at 300 dpi is shown pixel for pixel. A larger one is shrunk by a whole factor.
    private const int MostPixels = 9_000_000;

    // Two-tone pages compress so well that they are shown whole at 600 dpi.
    private const int MostTwoTonePixels = 36_000_000;

    // Up to this size a page is stored without loss, as a two-tone one always is.
    private const int MostLosslessPixels = 100_000;

    private const int JpegQuality = 85;

    // Browsers decode no JPEG that is longer than this.
    private const int LongestJpegSide = 65_500;

    // Marks are drawn on a grid of at most this many cells a side, so that one pixel's mark can be seen with the whole page in view.
    private const int MostMarksAcross = 320;

    // Marks fade where they would hide more than this share of the picture.
    private const double MostCover = 0.2;

    private readonly PageChange _change;
    private readonly CancellationToken _cancellation;
    private readonly int _shrink;

    public WholePage(PageChange change, CancellationToken cancellation)
    {
        (_change, _cancellation) = (change, cancellation);
        _shrink = (int)Math.Ceiling(Math.Sqrt((double)change.After.PixelCount / (IsTwoTone ? MostTwoTonePixels : MostPixels)));
    }

    /// <summary>By how much the pictures are smaller than the page.</summary>
    public int Shrink => _shrink;

    /// <summary>The side of a mark, in pixels of the page.</summary>
    public int MarkSide => Parts(Math.Max(_change.Width, _change.Height), MostMarksAcross);

    private bool IsTwoTone => _change.After.BitDepth == 1;

    private int Channels => _change.After.Model == ColorModel.Gray && _change.Before.Model == ColorModel.Gray ? 1 : 3;

    public Picture After()
    {
        RasterImage image = Draw(_change.AfterAt, onlyChanges: false);
        return IsTwoTone || _change.After.PixelCount <= MostLosslessPixels || Math.Max(image.Width, image.Height) > LongestJpegSide
            ? Picture.Of(image, ImageFormat.Png, null, _cancellation)
            : Picture.Of(image, ImageFormat.Jpeg, JpegQuality, _cancellation);
    }

    /// <summary>Clear wherever nothing changed.</summary>
    public Picture Before() => Picture.Of(Draw(_change.BeforeAt, onlyChanges: true), ImageFormat.Png, null, _cancellation);

    public Picture Marks()
    {
        const int Rgba = 4;
        (int side, int across) = (MarkSide, Parts(_change.Width, MarkSide));
        var marks = new byte[Rgba * across * Parts(_change.Height, side)];
        int[] levels = [.. Enumerable.Range(0, marks.Length / Rgba).Select(i => StrongestIn(i % across * side, i / across * side, side))];
        double covered = (double)levels.Count(level => level >= PageChange.StrongLevels) / levels.Length;
        double opacity = byte.MaxValue * Math.Min(1, MostCover / Math.Max(covered, double.Epsilon));
        for (int cell = 0; cell < levels.Length; cell++)
        {
            if (levels[cell] > 0)
            {
                PageChange.MarkOf(levels[cell]).CopyTo(marks, Rgba * cell);
                marks[(Rgba * cell) + 3] = (byte)(levels[cell] >= PageChange.StrongLevels ? opacity : opacity / 3);
            }
        }

        return Picture.Of(RasterImage.FromSamples(across, marks.Length / Rgba / across, Rgba, marks), ImageFormat.Png, null, _cancellation);
    }

    private static int Parts(int length, int size) => ((length - 1) / size) + 1;

    private RasterImage Draw(Func<Area, Preview> view, bool onlyChanges)
    {
        (int width, int height, int colours) = (Parts(_change.Width, _shrink), Parts(_change.Height, _shrink), Channels);
        int channels = colours + (onlyChanges ? 1 : 0);
        var samples = new byte[width * height * channels];
        for (int y = 0; y < height; y++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Preview strip = view(new(0, y * _shrink, _change.Width, Math.Min(_shrink, _change.Height - (y * _shrink))));
            for (int x = 0, at = y * width * channels; x < width; x++, at += channels)
            {
                if (onlyChanges && StrongestIn(x * _shrink, y * _shrink, _shrink) == 0)
                {
                    continue;
                }

                for (int channel = 0; channel < channels; channel++)
                {
                    samples[at + channel] = channel == colours ? byte.MaxValue
                        : _shrink == 1 ? strip.Rgb[(3 * x) + channel]
                        : (byte)(0.5 + strip.MeanOfColumns(x * _shrink, _shrink, channel));
                }
            }
        }

        return RasterImage.FromSamples(width, height, channels, samples);
    }

    private int StrongestIn(int left, int top, int side)
    {
        (byte[] levels, int width, int strongest) = (_change.Levels, _change.Width, 0);
        for (int y = top, bottom = Math.Min(top + side, _change.Height); y < bottom; y++)
        {
            for (int i = (y * width) + left, end = (y * width) + Math.Min(left + side, width); i < end; i++)
            {
                strongest = Math.Max(strongest, levels[i]);
            }
        }

        return strongest;
    }
}
