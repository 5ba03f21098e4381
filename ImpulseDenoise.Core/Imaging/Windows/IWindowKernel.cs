using System.Numerics;

namespace ImpulseDenoise.Imaging;

/// <summary>
/// A rule that turns a window into a result, stated twice: plainly for one sample, and quickly for a vector of them.
/// Implement it on a struct, so that each sweep is compiled for its kernel.
/// </summary>
internal interface IWindowKernel<T, TResult> where T : unmanaged
{
    /// <summary>How far from the centre the rule reads.</summary>
    int Margin { get; }

    /// <summary>The definition.</summary>
    TResult One(Window<T> window);

    /// <summary>
    /// The same results for a vector.
    /// Lanes that are rare and awkward are set in <paramref name="hard"/>, and get <see cref="One"/> instead.
    /// </summary>
    Vector<T> Many(Window<T> window, out Vector<T> hard);
}
