using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Papers.FonSon;

/// <summary>The samples that each later pass reaches: the flagged neighbours of those that the pass before it reached.</summary>
internal sealed unsafe class FrontPath
{
    /// <summary>So many samples are worth handing to another thread.</summary>
    private const int Stretch = 1 << 15;

    private readonly Mask _waiting;
    private readonly int[] _queue;
    private int _start, _end, _passesLeft;

    /// <param name="waiting">The samples to reach. Each is unflagged as it is listed.</param>
    /// <param name="firstFront">Those that the first pass reaches, in pieces.</param>
    /// <param name="count">At least as many as are flagged.</param>
    /// <param name="passes">The most passes.</param>
    [MethodImpl(Jit.Hot)]
    public FrontPath(Mask waiting, int[][] firstFront, int count, int passes)
    {
        (_waiting, _queue, _passesLeft) = (waiting, Buffers.Uninitialized<int>(count + 1), passes);
        byte[] flags = waiting.Flags;
        foreach (int[] piece in firstFront)
        {
            foreach (int index in piece)
            {
                _queue[_end++] = index;
                flags[index] = 0;
            }
        }
    }

    /// <summary>The fronts of the next few passes, or none at the end.</summary>
    [MethodImpl(Jit.Hot)]
    public List<ArraySegment<int>> NextFronts()
    {
        List<ArraySegment<int>> fronts = [];
        (int width, int length) = (_waiting.Width, _waiting.Flags.Length);
        fixed (int* queue = _queue)
        fixed (byte* flags = _waiting.Flags)
        {
            for (int first = _start; _passesLeft > 0 && _start < _end && _start - first < Stretch; _passesLeft--)
            {
                fronts.Add(new(_queue, _start, _end - _start));
                int* end = queue + _end;
                for (int* next = queue + _start, last = end; next < last; next++)
                {
                    end = new Around(*next, width, length).TakeFlagged(flags, end);
                }

                (_start, _end) = (_end, (int)(end - queue));
            }
        }

        return fronts;
    }

    /// <summary>Flags again what was listed for a pass too many. Returns whether there was none.</summary>
    public bool Finish()
    {
        foreach (int index in _queue.AsSpan(_start, _end - _start))
        {
            _waiting.Flags[index] = Mask.Set;
        }

        return _start == _end;
    }
}
