namespace ImpulseDenoise.Auto.Survey;

/// <summary>Traces small connected areas. It keeps buffers, so each thread needs its own.</summary>
internal sealed class Blob(int width, int height)
{
    private readonly List<int> _pixels = [];
    private readonly HashSet<int> _members = [];

    /// <summary>
    /// The indices of the pixels that belong and touch (x, y), by sides or corners, or null if there are more than the limit.
    /// </summary>
    public int[]? Grow(int x, int y, int limit, Func<int, int, bool> belongs)
    {
        _pixels.Clear();
        _members.Clear();
        _pixels.Add((y * width) + x);
        _members.Add(_pixels[0]);
        for (int next = 0; next < _pixels.Count && _pixels.Count <= limit; next++)
        {
            (x, y) = (_pixels[next] % width, _pixels[next] / width);
            for (int row = Math.Max(0, y - 1); row <= Math.Min(height - 1, y + 1); row++)
            {
                for (int column = Math.Max(0, x - 1); column <= Math.Min(width - 1, x + 1); column++)
                {
                    if (belongs(column, row) && _members.Add((row * width) + column))
                    {
                        _pixels.Add((row * width) + column);
                    }
                }
            }
        }

        return _pixels.Count <= limit ? [.. _pixels] : null;
    }
}
