namespace ImpulseDenoise.Codecs;

/// <summary>Splits a row for the run-length codings of TIFF, BMP and TGA.</summary>
internal static class Runs
{
    /// <summary>Stretches of items of <paramref name="size"/> bytes: three or more alike, or what lies between such runs.</summary>
    public static IEnumerable<(int At, int Count, bool Repeats)> Find(byte[] data, int start, int length, int size, int longest)
    {
        int end = start + length;
        bool Alike(int at, int other) =>
            other < end && data[at] == data[other] && data.AsSpan(at, size).SequenceEqual(data.AsSpan(other, size));
        bool StartsRun(int at) => Alike(at, at + size) && Alike(at, at + (2 * size));
        for (int at = start, count; at < end; at += count * size)
        {
            bool repeats = StartsRun(at);
            count = 1;
            for (int next = at + size; count < longest && next < end && (repeats ? Alike(at, next) : !StartsRun(next)); next += size)
            {
                count++;
            }

            yield return (at, count, repeats);
        }
    }
}
