using System.Collections;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>Changed pixels that touch along their sides.</summary>
/// <param name="Bounds">The smallest area that holds them.</param>
/// <param name="Pixels">How many there are.</param>
/// <param name="First">The index of the first of them in the page.</param>
internal readonly record struct Patch(Area Bounds, int Pixels, int First)
{
    /// <param name="width">Of the page.</param>
    /// <param name="height">Of the page.</param>
    /// <param name="kindAt">For a pixel's index, 0 if it is in no patch. Only pixels of one kind join.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IEnumerable<Patch> Find(int width, int height, Func<int, int> kindAt, CancellationToken cancellation)
    {
        var seen = new BitArray(width * height);
        var waiting = new Stack<int>();
        for (int first = 0; first < seen.Length; first++)
        {
            int kind = kindAt(first);
            if (kind != 0 && !seen[first])
            {
                cancellation.ThrowIfCancellationRequested();
                yield return Grow(first, kind);
            }
        }

        Patch Grow(int first, int kind)
        {
            (int left, int right, int bottom, int pixels) = (width, 0, 0, 0);
            for (Reach(first, kind, isInside: true); waiting.Count > 0; pixels++)
            {
                int index = waiting.Pop(), x = index % width, y = index / width;
                (left, right, bottom) = (Math.Min(left, x), Math.Max(right, x), Math.Max(bottom, y));
                Reach(index - 1, kind, x > 0);
                Reach(index + 1, kind, x < width - 1);
                Reach(index - width, kind, y > 0);
                Reach(index + width, kind, y < height - 1);
            }

            return new(new(left, first / width, right - left + 1, bottom - (first / width) + 1), pixels, first);
        }

        void Reach(int index, int kind, bool isInside)
        {
            if (isInside && !seen[index] && kindAt(index) == kind)
            {
                seen[index] = true;
                waiting.Push(index);
            }
        }
    }
}
