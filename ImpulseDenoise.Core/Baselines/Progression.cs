using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Baselines;

/// <summary>The state of a detector that repairs what it finds and then looks again, as impulses hide one another.</summary>
internal sealed class Progression<T>(Plane<T> plane, IRestorer restorer, ParallelOptions work) where T : unmanaged
{
    public Plane<T> Current { get; private set; } = plane;

    /// <summary>Every sample that any pass flagged.</summary>
    public Mask Flagged { get; } = new(plane.Width, plane.Height);

    /// <summary>Flags samples of <see cref="Current"/> with the kernel, and restores them.</summary>
    /// <param name="kernel">The test of this pass.</param>
    /// <param name="once">Whether a sample that an earlier pass restored is left as it is.</param>
    public void Pass<TKernel>(TKernel kernel, bool once = false) where TKernel : struct, IWindowKernel<T, bool>
    {
        Mask found = Sweep.Flag(Current, kernel, work);
        byte[] now = found.Flags, ever = Flagged.Flags;
        int settled = once ? Mask.Set : 0;
        for (int i = 0; i < now.Length; i++)
        {
            now[i] &= (byte)~(ever[i] & settled);
            ever[i] |= now[i];
        }

        Current = (Plane<T>)restorer.Restore(new(ColorModel.Gray, [Current], 8 * Current.BytesPerSample), new([found]), work).Color[0];
    }
}
