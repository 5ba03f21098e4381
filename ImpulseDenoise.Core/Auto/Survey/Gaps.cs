using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Survey;

/// <summary>The pixels that are neither evidence nor noise, whether or not the file says so.</summary>
internal static class Gaps
{
    /// <summary>Counting detectors mark gaps and dead pixels with a few negative codes. Measured values take more.</summary>
    private const int MostCodes = 3;

    /// <summary>Null if there are none.</summary>
    public static Mask? Of(Frame frame) => new[] { frame.NoData, Hidden(frame.Alpha), Markers(frame) }
        .Aggregate((first, second) => first is null || second is null ? first ?? second : MaskLogic.Or(first, second));

    /// <summary>Colour under full transparency.</summary>
    [MethodImpl(Jit.Hot)]
    private static Mask? Hidden(Plane? alpha)
    {
        if (alpha is null || (alpha is Plane<byte> bytes && bytes.Samples.AsSpan().IndexOf((byte)0) < 0))
        {
            return null;
        }

        var hidden = new Mask(alpha.Width, alpha.Height);
        float[] row = new float[alpha.Width];
        for (int y = 0; y < alpha.Height; y++)
        {
            alpha.ReadRow(0, y, row);
            Span<byte> flags = hidden.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                flags[x] = row[x] <= 0 ? Mask.Set : (byte)0;
            }
        }

        return hidden.Any() ? hidden : null;
    }

    [MethodImpl(Jit.Hot)]
    private static Mask? Markers(Frame frame)
    {
        if (frame.Color is not [Plane<float> { Range.Min: < 0 } counts])
        {
            return null;
        }

        var markers = new Mask(frame.Width, frame.Height);
        HashSet<float> codes = [];
        for (int i = 0; i < counts.Length; i++)
        {
            float count = counts.Samples[i];
            if (count != Math.Floor(count) || (count < 0 && codes.Add(count) && codes.Count > MostCodes))
            {
                return null;
            }

            markers.Flags[i] = count < 0 ? Mask.Set : (byte)0;
        }

        return markers;
    }
}
