using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Survey;

internal static class Islands
{
    /// <summary>The connected areas of one value that have at most so many pixels, and less than half of the plane.</summary>
    [MethodImpl(Jit.Hot)]
    public static List<int[]> Of(Plane plane, int largest, CancellationToken cancellation)
    {
        var islands = new List<int[]>();
        var blob = new Blob(plane.Width, plane.Height);
        float[] above = new float[plane.Width + 2], row = new float[plane.Width + 2];
        above.AsSpan().Fill(float.NaN);
        for (int y = 0; y < plane.Height; y++, (above, row) = (row, above))
        {
            cancellation.ThrowIfCancellationRequested();
            plane.ReadRow(0, y, row.AsSpan(1, plane.Width));
            row[0] = row[plane.Width + 1] = float.NaN;
            for (int x = 0; x < plane.Width; x++)
            {
                // Every island has a first pixel, with none of its value before it.
                float tone = row[x + 1];
                if (row[x] != tone && above[x] != tone && above[x + 1] != tone && above[x + 2] != tone
                    && Grow(blob, plane, x, y, Math.Min(largest, (plane.Length - 1) / 2)) is { } island && island.Min() == island[0])
                {
                    islands.Add(island);
                }
            }
        }

        return islands;
    }

    private static int[]? Grow(Blob blob, Plane plane, int x, int y, int largest)
    {
        float tone = plane[x, y];
        return blob.Grow(x, y, largest, (column, row) => plane[column, row] == tone);
    }
}
