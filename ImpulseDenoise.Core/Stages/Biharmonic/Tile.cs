using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Stages.Biharmonic;

/// <summary>
/// Solves one tile by Chebyshev iteration, which needs no sums over the tile and so gives the same bits at any vector width.
/// Only vectors that hold a free sample are visited, which makes sparse masks cheap.
/// </summary>
internal sealed class Tile : IDisposable
{
    public const int Side = 128;

    /// <summary>The widest vector, in floats; rows are a multiple of it.</summary>
    private const int Alignment = 16;

    private readonly Layer[] _layers;
    private readonly Sheet[] _sheets;
    private readonly Area _core;
    private readonly Area _padded;
    private readonly double _density;
    private readonly int[] _vectors;

    public Tile(Layer[] layers, Area core, double density)
    {
        _layers = layers;
        _core = core;
        _density = density;
        int halo = density < 0.6 && layers.All(layer => layer.Coarse is null) ? 8 : 16;
        int stride = (core.Width + (2 * halo) + Alignment - 1) / Alignment * Alignment;
        _padded = new Area(core.X - halo, core.Y - halo, stride, core.Height + (2 * halo));
        _sheets = [.. layers.Select(layer => new Sheet(layer, _padded))];
        _vectors = ArrayPool<int>.Shared.Rent(stride * _padded.Height / Vector<float>.Count);
    }

    public void Solve()
    {
        float correlation = _sheets.Length == 1 ? 0 : Correlation();
        ReadOnlySpan<int> vectors = FreeVectors();
        int depth = 1;
        foreach (Sheet sheet in _sheets)
        {
            depth = Math.Max(depth, sheet.Guess(vectors));
        }

        Relax(FreeVectors(), depth, correlation);
        for (int channel = 0; channel < _sheets.Length; channel++)
        {
            for (int y = _core.Y; y < _core.Bottom; y++)
            {
                int start = ((y - _padded.Y) * _padded.Width) + _core.X - _padded.X;
                _layers[channel].Write(_core.X, y, _sheets[channel].Values.AsSpan(start, _core.Width));
            }
        }
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(_vectors);
        foreach (Sheet sheet in _sheets)
        {
            sheet.Dispose();
        }
    }

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<int> FreeVectors()
    {
        int count = 0;
        ref float first = ref _sheets[0].Free[0], middle = ref _sheets[_sheets.Length / 2].Free[0];
        ref float last = ref _sheets[_sheets.Length - 1].Free[0];
        for (int i = 2 * _padded.Width; i < _padded.Width * (_padded.Height - 1); i += Vector<float>.Count)
        {
            _vectors[count] = i;
            count += Lanes.Load(ref first, i) + Lanes.Load(ref middle, i) + Lanes.Load(ref last, i) == Vector<float>.Zero ? 0 : 1;
        }

        return _vectors.AsSpan(0, count);
    }

    /// <summary>
    /// How alike the steps between surviving samples are from channel to channel: 0 for unrelated, near 1 for a photograph.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private float Correlation()
    {
        double shared = 0, total = 0;
        int rowStep = _density < 0.3 ? 12 : _density < 0.6 ? 4 : 1;
        for (int y = 0; y < _padded.Height; y += rowStep)
        {
            for (int pair = 0; pair < _sheets.Length; pair++)
            {
                Sheet a = _sheets[pair], b = _sheets[(pair + 1) % _sheets.Length];
                for (int i = y * _padded.Width, end = i + _padded.Width, last = -1; i < end; i++)
                {
                    if (a.Free[i] + b.Free[i] == 0)
                    {
                        if (last >= 0)
                        {
                            double stepA = a.Values[i] - a.Values[last];
                            double stepB = b.Values[i] - b.Values[last], weight = 1.0 / ((i - last) * (i - last));
                            shared += 2 * weight * stepA * stepB;
                            total += weight * ((stepA * stepA) + (stepB * stepB));
                        }

                        last = i;
                    }
                }
            }
        }

        return total > 0 ? (float)Math.Clamp(shared / total, 0, 0.99) : 0;
    }

    private void Relax(ReadOnlySpan<int> vectors, int depth, float correlation)
    {
        // Far from its samples a stiff plate overshoots, so the tension grows with the gaps.
        double tension = 0.6 * _density * _density;
        var stencil = new Stencil((float)tension, _padded.Width);

        // The operator's eigenvalues end at 64 + 8 * tension, and start lower the deeper the holes are.
        double highest = 64 + (8 * tension), lowest = 4 / Math.Pow(depth, 2.5);
        double centre = (highest + lowest) / 2, ratio = (highest - lowest) / (highest + lowest), boost = 1;
        int steps = (int)(2 * Math.Sqrt(highest / lowest));
        for (int step = 0; step < steps; step++)
        {
            if (_sheets.Length == 1)
            {
                Step(vectors, stencil, (float)(boost / centre), (float)(boost - 1));
            }
            else
            {
                StepTogether(vectors, stencil, (float)(boost / centre), (float)(boost - 1), correlation / (1 + (2 * correlation)));
            }

            boost = 1 / (1 - (ratio * ratio * (step == 0 ? 0.5 : boost / 4)));
            foreach (Sheet sheet in _sheets)
            {
                sheet.Swap();
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Step(ReadOnlySpan<int> vectors, Stencil stencil, float rate, float momentum)
    {
        ref float values = ref _sheets[0].Values[0], previous = ref _sheets[0].Previous[0], free = ref _sheets[0].Free[0];
        Vector<float> rates = new(rate), momenta = new(momentum);
        foreach (int i in vectors)
        {
            Advance(ref values, ref previous, i, rates * Lanes.Load(ref free, i) * stencil.Apply(ref values, i), momenta);
        }
    }

    /// <summary>
    /// A step for three equally correlated channels, whose inverse covariance is the identity less <paramref name="coupling"/> everywhere.
    /// Each pixel's free channels are solved exactly against each other, or brightness would settle far more slowly than hue.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void StepTogether(ReadOnlySpan<int> vectors, Stencil stencil, float rate, float momentum, float coupling)
    {
        ref float a = ref _sheets[0].Values[0], b = ref _sheets[1].Values[0], c = ref _sheets[2].Values[0];
        ref float oldA = ref _sheets[0].Previous[0], oldB = ref _sheets[1].Previous[0], oldC = ref _sheets[2].Previous[0];
        ref float freeA = ref _sheets[0].Free[0], freeB = ref _sheets[1].Free[0], freeC = ref _sheets[2].Free[0];
        Vector<float> rates = new(rate), momenta = new(momentum), couplings = new(coupling);
        foreach (int i in vectors)
        {
            Vector<float> bendA = stencil.Apply(ref a, i), bendB = stencil.Apply(ref b, i), bendC = stencil.Apply(ref c, i);
            Vector<float> inA = Lanes.Load(ref freeA, i), inB = Lanes.Load(ref freeB, i), inC = Lanes.Load(ref freeC, i);
            Vector<float> given = bendA + bendB + bendC - ((inA * bendA) + (inB * bendB) + (inC * bendC));
            Vector<float> wanted = couplings * given / (Vector<float>.One - (couplings * (inA + inB + inC)));
            Advance(ref a, ref oldA, i, rates * inA * (bendA - wanted), momenta);
            Advance(ref b, ref oldB, i, rates * inB * (bendB - wanted), momenta);
            Advance(ref c, ref oldC, i, rates * inC * (bendC - wanted), momenta);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance(ref float values, ref float previous, nint i, Vector<float> descent, Vector<float> momentum)
    {
        Vector<float> value = Lanes.Load(ref values, i);
        Lanes.Store(value + (momentum * (value - Lanes.Load(ref previous, i))) - descent, ref previous, i);
    }

    /// <summary>The squared Laplacian, less the Laplacian times the tension.</summary>
    private readonly struct Stencil(float tension, nint stride)
    {
        private readonly Vector<float> _centre = new(20 + (4 * tension));
        private readonly Vector<float> _near = new(8 + tension);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Apply(ref float origin, nint i)
        {
            ref float at = ref Unsafe.Add(ref origin, i), above = ref Unsafe.Add(ref at, -stride), below = ref Unsafe.Add(ref at, stride);
            Vector<float> near = Lanes.Load(ref at, -1) + Lanes.Load(ref at, 1) + (Lanes.Load(ref above, 0) + Lanes.Load(ref below, 0));
            Vector<float> corners = Lanes.Load(ref above, -1) + Lanes.Load(ref above, 1)
                + (Lanes.Load(ref below, -1) + Lanes.Load(ref below, 1));
            Vector<float> far = Lanes.Load(ref at, -2) + Lanes.Load(ref at, 2)
                + (Lanes.Load(ref above, -stride) + Lanes.Load(ref below, stride));
            return (_centre * Lanes.Load(ref at, 0)) - (_near * near) + (corners + corners + far);
        }
    }
}
