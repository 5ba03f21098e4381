using System.Globalization;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Tiff;

/// <summary>The ways in which a GeoTIFF marks cells that hold no measurement: a reserved value, absent tiles, and a mask page.</summary>
internal static class TiffNoData
{
    /// <summary>Programs print the largest float with as few as six digits.</summary>
    private const double NearlyLargestFloat = 3.4028e38;

    /// <summary>The step by which a float leaves the reserved value, as a share of it: a few of its last bits.</summary>
    private const float FloatNudge = 1e-6f;

    /// <summary>The pixels with the reserved value in any channel, and those of absent chunks, which are given that value.</summary>
    public static Mask? Find(TiffLayout layout, IReadOnlyList<Plane> planes, IReadOnlyList<TiffChunk> absent)
    {
        if (absent.Count == 0 && !layout.Tags.Has(Tag.GdalNoData))
        {
            return null;
        }

        var mask = new Mask(layout.Width, layout.Height);
        for (int channel = 0; channel < planes.Count; channel++)
        {
            float? reserved = Reserved(layout, channel);
            foreach (TiffChunk chunk in absent.Where(chunk => channel >= chunk.FirstPlane && channel < chunk.FirstPlane + chunk.Planes))
            {
                Fill(mask.AsPlane(), chunk.Area, Mask.Set);
                Fill(planes[channel], chunk.Area, reserved ?? TiffSamples.LevelOf(layout, 0, channel)!.Value);
            }

            if (reserved is float level)
            {
                Flag(mask, planes[channel], level);
            }

            if (Math.Abs(reserved ?? 0) >= NearlyLargestFloat)
            {
                Flag(mask, planes[channel], Math.Sign(reserved!.Value) * float.MaxValue);
            }
        }

        return mask.Any() ? mask : null;
    }

    /// <summary>The frame, with no data wherever its mask page is zero.</summary>
    public static Frame Masked(Frame frame, Frame maskPage)
    {
        var mask = new Mask(frame.Width, frame.Height, frame.NoData is { } known ? [.. known.Flags] : new byte[frame.PixelCount]);
        Flag(mask, maskPage.Color[0], 0);
        return mask.Any() ? frame with { NoData = mask } : frame;
    }

    /// <summary>Moves off the reserved value any cell that a repair has put on it, and that would otherwise vanish.</summary>
    public static Frame KeepValid(TiffLayout layout, Frame frame) => frame with
    {
        Color = [.. frame.Color.Select((plane, channel) =>
            Reserved(layout, channel) is float level && float.IsFinite(level) ? KeepValid(layout, plane, level, frame.NoData) : plane)],
    };

    private static Plane KeepValid(TiffLayout layout, Plane plane, float reserved, Mask? noData)
    {
        bool whole = layout.Format != SampleFormat.Float;
        float step = whole ? 1 : FloatNudge * Math.Max(1, Math.Abs(reserved));
        float instead = reserved + step <= plane.Range.Max ? reserved + step : reserved - step;
        Plane? moved = null;
        var row = new float[plane.Width];
        for (int y = 0; y < plane.Height; y++)
        {
            plane.ReadRow(0, y, row);
            for (int x = 0; x < row.Length; x++)
            {
                if ((whole ? Math.Round(row[x]) : row[x]) == reserved && noData?[x, y] != true)
                {
                    (moved ??= plane.Clone())[x, y] = instead;
                }
            }
        }

        return moved ?? plane;
    }

    private static float? Reserved(TiffLayout layout, int channel)
    {
        string text = layout.Tags.Text(Tag.GdalNoData).Trim().ToUpperInvariant();
        double? number = text switch
        {
            "NAN" or "-NAN" => double.NaN,
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed : null,
        };
        return number is null ? null : TiffSamples.LevelOf(layout, number.Value, channel);
    }

    private static void Flag(Mask mask, Plane plane, float level)
    {
        var row = new float[plane.Width];
        for (int y = 0; y < plane.Height; y++)
        {
            plane.ReadRow(0, y, row);
            Span<byte> flags = mask.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                flags[x] = row[x].Equals(level) ? Mask.Set : flags[x];
            }
        }
    }

    private static void Fill(Plane plane, Area area, float level)
    {
        Plane unclamped = plane.WithRange(new(float.NegativeInfinity, float.PositiveInfinity));
        float[] row = [.. Enumerable.Repeat(level, area.Width)];
        for (int y = area.Y; y < area.Bottom; y++)
        {
            unclamped.WriteRow(area.X, y, row);
        }
    }
}
