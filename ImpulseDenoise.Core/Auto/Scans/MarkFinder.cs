using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Joins the runs of a plane, in which 0 is paper, into marks.</summary>
internal static class MarkFinder
{
    /// <summary>Every run of ink, in reading order.</summary>
    [MethodImpl(Jit.Hot)]
    public static List<Run> RunsOf(Plane<byte> ink, CancellationToken cancellation)
    {
        List<Run> runs = [];
        for (int y = 0; y < ink.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> row = ink.Row(y);
            for (int x = ByteRows.SkipZeros(row, 0); x < row.Length; x = ByteRows.SkipZeros(row, x))
            {
                int left = x;
                while (x < row.Length && row[x] != 0)
                {
                    x++;
                }

                runs.Add(new(y, left, x));
            }
        }

        return runs;
    }

    public static List<Mark> Ink(List<Run> runs) => Joined(runs, areHoles: false);

    /// <summary>The holes of at most so many pixels.</summary>
    [MethodImpl(Jit.Hot)]
    public static List<Mark> Holes(List<Run> runs, Plane<byte> ink, int largest)
    {
        List<Run> gaps = [];
        for (int i = 1; i < runs.Count; i++)
        {
            if (runs[i].Y == runs[i - 1].Y && runs[i].Left - runs[i - 1].End <= largest && runs[i].Y > 0 && runs[i].Y < ink.Height - 1)
            {
                gaps.Add(new(runs[i].Y, runs[i - 1].End, runs[i].Left));
            }
        }

        return Joined(gaps, areHoles: true).FindAll(hole => hole.Pixels <= largest && IsClosed(hole, ink));
    }

    /// <summary>Whether all the paper above and below its runs is its own.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool IsClosed(Mark hole, Plane<byte> ink)
    {
        int open = 0;
        foreach (Run run in hole.Runs)
        {
            for (int at = (run.Y * ink.Width) + run.Left, end = at + run.Length; at < end; at++)
            {
                open += (ink.Samples[at - ink.Width] == 0 ? 1 : 0) + (ink.Samples[at + ink.Width] == 0 ? 1 : 0);
            }

            foreach (Run other in hole.Runs)
            {
                open -= Math.Abs(other.Y - run.Y) == 1 ? Math.Max(0, Math.Min(run.End, other.End) - Math.Max(run.Left, other.Left)) : 0;
            }
        }

        return open == 0;
    }

    [MethodImpl(Jit.Hot)]
    private static List<Mark> Joined(List<Run> runs, bool areHoles)
    {
        int[] roots = Roots(runs, corner: areHoles ? 0 : 1), ends = new int[runs.Count];
        foreach (int root in roots)
        {
            ends[root]++;
        }

        // Each mark gets a stretch of one array, and `ends` moves from its start to its end as it is filled.
        for (int i = 0, start = 0; i < ends.Length; i++)
        {
            (ends[i], start) = (start, start + ends[i]);
        }

        var sorted = new Run[runs.Count];
        for (int i = 0; i < roots.Length; i++)
        {
            sorted[ends[roots[i]]++] = runs[i];
        }

        List<Mark> marks = [];
        for (int i = 0, start = 0; i < ends.Length; start = ends[i++])
        {
            if (roots[i] == i)
            {
                int left = int.MaxValue, right = 0, pixels = 0, top = sorted[start].Y;
                foreach (Run run in sorted.AsSpan(start, ends[i] - start))
                {
                    (left, right, pixels) = (Math.Min(left, run.Left), Math.Max(right, run.End), pixels + run.Length);
                }

                var box = new Area(left, top, right - left, sorted[ends[i] - 1].Y + 1 - top);
                marks.Add(new(new(sorted, start, ends[i] - start), box, pixels, areHoles));
            }
        }

        return marks;
    }

    /// <summary>For each run, the first run of its mark.</summary>
    [MethodImpl(Jit.Hot)]
    private static int[] Roots(List<Run> runs, int corner)
    {
        int[] parents = new int[runs.Count];
        for (int i = 0, above = 0; i < parents.Length; i++)
        {
            Run run = runs[i];
            parents[i] = i;
            while (runs[above].Y < run.Y - 1 || (runs[above].Y < run.Y && runs[above].End + corner <= run.Left))
            {
                above++;
            }

            for (int other = above; runs[other].Y < run.Y && runs[other].Left < run.End + corner; other++)
            {
                (int mine, int theirs) = (Root(parents, i), Root(parents, other));
                parents[Math.Max(mine, theirs)] = Math.Min(mine, theirs);
            }
        }

        for (int i = 0; i < parents.Length; i++)
        {
            parents[i] = parents[parents[i]];
        }

        return parents;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Root(int[] parents, int run)
    {
        while (parents[run] != run)
        {
            parents[run] = parents[parents[run]];
            run = parents[run];
        }

        return run;
    }
}
