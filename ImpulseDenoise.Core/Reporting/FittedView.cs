using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>Part of a page fitted into the pixels that there are, by a whole factor so that every pixel is treated alike.</summary>
internal sealed class FittedView
{
    private const int MostZoom = 16, FaintestFlag = 110;

    private readonly Frame _frame;
    private readonly Area _area;
    private readonly int _shrink, _zoom;

    /// <param name="frame">The page.</param>
    /// <param name="crop">The part to show, cut to the page and enlarged to fit. The whole page is never enlarged.</param>
    /// <param name="maxWidth">The pixels available across.</param>
    /// <param name="maxHeight">The pixels available down.</param>
    /// <exception cref="ArgumentException">The crop is empty or starts outside the page.</exception>
    public FittedView(Frame frame, Area? crop, int maxWidth, int maxHeight)
    {
        Area area = crop ?? new(0, 0, frame.Width, frame.Height);
        if (area.Width < 1 || area.Height < 1 || (uint)area.X >= (uint)frame.Width || (uint)area.Y >= (uint)frame.Height)
        {
            throw new ArgumentException($"The crop of {area.Width}x{area.Height} at {area.X},{area.Y} must have a size, "
                + $"and start inside the {frame.Width}x{frame.Height} image.");
        }

        _frame = frame;
        _area = area with { Width = Math.Min(area.Width, frame.Width - area.X), Height = Math.Min(area.Height, frame.Height - area.Y) };
        _shrink = Math.Max(Parts(_area.Width, maxWidth), Parts(_area.Height, maxHeight));
        _zoom = crop is null ? 1 : Math.Clamp(Math.Min(maxWidth / _area.Width, maxHeight / _area.Height), 1, MostZoom);
    }

    public bool IsShrunk => _shrink > 1;

    public string Caption(string name)
    {
        bool isPart = _area.Width < _frame.Width || _area.Height < _frame.Height;
        return $"{PlainText.Of(name)}  {_frame.Width}x{_frame.Height}"
            + (isPart ? $", {_area.Width}x{_area.Height} from {_area.X},{_area.Y}" : "")
            + (IsShrunk ? $", at 1/{_shrink}" : "")
            + (_zoom > 1 ? $", at {_zoom}x" : "");
    }

    /// <param name="isMask">Whether light pixels are flags, of which a single one must survive shrinking.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Preview Render(bool isMask, CancellationToken cancellation)
    {
        SampleRange shown = Preview.VisibleRange(_frame);
        var view = new Preview(Parts(_area.Width, _shrink) * _zoom, Parts(_area.Height, _shrink) * _zoom);
        Frame frame = isMask && _frame.Model == ColorModel.Cmyk ? InkAsLight() : _frame;
        for (int y = 0; y < view.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            int top = y / _zoom * _shrink;
            Preview strip = Preview.Of(frame, _area with { Y = _area.Y + top, Height = Math.Min(_shrink, _area.Height - top) }, shown);
            for (int i = 0; i < 3 * view.Width; i++)
            {
                double mean = strip.MeanOfColumns(i / 3 / _zoom * _shrink, _shrink, i % 3);
                view[i / 3, y][i % 3] = (byte)(0.5 + (isMask && mean > 0 ? FaintestFlag + (mean * (255 - FaintestFlag) / 255) : mean));
            }
        }

        return view;
    }

    private static int Parts(int length, int size) => ((length - 1) / size) + 1;

    // Flags drawn as ink would vanish in black, so a CMYK mask shows its first three channels as light, and black as all of them.
    private Frame InkAsLight()
    {
        byte[] black = ((Plane<byte>)_frame.Color[3]).Samples;
        Plane WithBlack(Plane<byte> flags) =>
            new Plane<byte>(flags.Width, flags.Height, flags.Range, [.. flags.Samples.Zip(black, (ink, key) => (byte)(ink | key))]);

        return _frame with { Model = ColorModel.Rgb, Color = [.. _frame.Color.Take(3).Cast<Plane<byte>>().Select(WithBlack)] };
    }
}
