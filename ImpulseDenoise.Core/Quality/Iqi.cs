using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Quality;

/// <summary>The image quality index (Wang and Bovik, 2002): correlation x luminance x contrast over a sliding 8x8 window.</summary>
internal static class Iqi
{
    private const int Side = 8;
    private const int Before = 3;
    private const int After = Side - Before - 1;

    /// <summary>A variance under this share of the light is rounding error: the windows are flat.</summary>
    private const double Flat = 1e-14;

    /// <summary>
    /// The mean over the windows that lie wholly inside, or over all where none does. Fills <paramref name="map"/> if given.
    /// </summary>
    public static double Measure(PlanePair pair, Plane<float>? map, ParallelOptions work)
    {
        (int left, int right) = Counted(pair.Width);
        (int first, int last) = Counted(pair.Height);
        double total = Bands.Collect(pair.Height, work, (top, bottom) =>
        {
            int padded = pair.Width + Side - 1;
            float[][] actual = [.. Enumerable.Range(0, Side).Select(_ => new float[padded])];
            float[][] reference = [.. actual.Select(_ => new float[padded])];
            var columns = new Sums[padded];
            var scores = new float[pair.Width];
            double sum = 0;
            for (int row = 0; row < bottom - top + Side - 1; row++)
            {
                pair.ReadRows(-Before, top + row - Before, actual[row % Side], reference[row % Side]);
                int y = top + row - (Side - 1);
                if (y >= top)
                {
                    double rowSum = ScoreRow(actual, reference, columns, map is null ? scores : map.Row(y), left, right);
                    sum += y >= first && y < last ? rowSum : 0;
                }
            }

            return sum;
        }).Sum();
        return total / ((double)(right - left) * (last - first));
    }

    private static (int Start, int End) Counted(int length) => length < Side ? (0, length) : (Before, length - After);

    [MethodImpl(Jit.Hot)]
    private static double ScoreRow(float[][] actual, float[][] reference, Sums[] columns, Span<float> scores, int left, int right)
    {
        columns.AsSpan().Clear();
        for (int row = 0; row < Side; row++)
        {
            for (int x = 0; x < columns.Length; x++)
            {
                double a = actual[row][x], b = reference[row][x];
                columns[x] += new Sums(a, b, (a * a) + (b * b), a * b);
            }
        }

        double total = 0;
        for (int x = 0; x < scores.Length; x++)
        {
            Sums window = default;
            foreach (Sums column in columns.AsSpan(x, Side))
            {
                window += column;
            }

            double score = window.Score();
            scores[x] = (float)score;
            total += x >= left && x < right ? score : 0;
        }

        return total;
    }

    private readonly record struct Sums(double A, double B, double Squares, double Products)
    {
        public static Sums operator +(Sums x, Sums y) => new(x.A + y.A, x.B + y.B, x.Squares + y.Squares, x.Products + y.Products);

        /// <summary>A factor that would be 0/0, as both windows are flat or both are black, counts as a perfect match.</summary>
        public double Score()
        {
            double light = (A * A) + (B * B), variance = (Side * Side * Squares) - light;
            double luminance = light == 0 ? 1 : 2 * A * B / light;
            return variance <= light * Flat ? luminance : luminance * 2 * ((Side * Side * Products) - (A * B)) / variance;
        }
    }
}
