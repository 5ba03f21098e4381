using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>Pixels side by side in one row, from <paramref name="Left"/> up to <paramref name="End"/>.</summary>
internal readonly record struct Run(int Y, int Left, int End);

/// <summary>Ink that is joined by sides or corners, or a hole in it: paper that is joined by sides.</summary>
internal sealed class Mark(bool isHole)
{
    private int _left = int.MaxValue, _right;

    public bool IsHole => isHole;

    /// <summary>From top to bottom.</summary>
    public List<Run> Runs { get; } = new(1);

    public int Pixels { get; private set; }

    public Area Box => new(_left, Runs[0].Y, _right - _left, Runs[^1].Y + 1 - Runs[0].Y);

    /// <summary>Every mark of ink, or every piece of paper, of a plane in which 0 is paper.</summary>
    [MethodImpl(Jit.Hot)]
    public static List<Mark> AllOf(Plane<byte> ink, bool holes, CancellationToken cancellation)
    {
        List<Run> runs = [];
        List<int> parents = [];
        int corner = holes ? 0 : 1;
        for (int y = 0, above = 0; y < ink.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = runs.Count;
            AddRuns(ink.Row(y), y, holes, runs);
            for (int i = first; i < runs.Count; i++)
            {
                parents.Add(i);
                while (above < first && runs[above].End + corner <= runs[i].Left)
                {
                    above++;
                }

                for (int other = above; other < first && runs[other].Left < runs[i].End + corner; other++)
                {
                    (int mine, int theirs) = (Root(parents, i), Root(parents, other));
                    parents[Math.Max(mine, theirs)] = Math.Min(mine, theirs);
                }
            }

            above = first;
        }

        List<Mark> marks = [];
        var owners = new Mark[runs.Count];
        for (int i = 0; i < runs.Count; i++)
        {
            int root = Root(parents, i);
            if (root == i)
            {
                marks.Add(owners[i] = new(holes));
            }

            owners[root].Add(runs[i]);
        }

        return marks;
    }

    public void FlagIn(Mask mask) => Runs.ForEach(run => mask.Row(run.Y).Slice(run.Left, run.End - run.Left).Fill(Mask.Set));

    [MethodImpl(Jit.Hot)]
    private static void AddRuns(ReadOnlySpan<byte> row, int y, bool holes, List<Run> runs)
    {
        for (int x = 0; x < row.Length; x++)
        {
            int left = x;
            while (x < row.Length && row[x] == 0 == holes)
            {
                x++;
            }

            if (x > left)
            {
                runs.Add(new(y, left, x));
            }
        }
    }

    private static int Root(List<int> parents, int run)
    {
        while (parents[run] != run)
        {
            parents[run] = parents[parents[run]];
            run = parents[run];
        }

        return run;
    }

    private void Add(Run run)
    {
        Runs.Add(run);
        (_left, _right, Pixels) = (Math.Min(_left, run.Left), Math.Max(_right, run.End), Pixels + run.End - run.Left);
    }
}
