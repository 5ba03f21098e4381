using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Models;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// Tells specks from points, signs and halftone dots. A glance at the <see cref="Evidence"/> settles most marks, and the rest get a
/// closer look at their <see cref="Surroundings"/>. The graph is that of tools/trainer/scans/marks.py. Each thread needs its own.
/// </summary>
internal sealed unsafe class MarkJudge : IDisposable
{
    /// <summary>The closer look is given a mark's evidence, and then its <see cref="Company"/>.</summary>
    public const int Numbers = Evidence.Count + Company.Count;

    /// <summary>The glance settles a mark if it puts its log-odds further than this from the bar.</summary>
    private const float Settled = 3;

    /// <summary>The closer look has learnt only from marks to which the glance gave more than these log-odds.</summary>
    private const float LowestLearnt = -3.5f;

    /// <summary>It has learnt from none that got more than these.</summary>
    private const float HighestLearnt = 9.5f;

    /// <summary>The weights hold the glance's layers first.</summary>
    private const int GlanceLayers = 4;

    /// <summary>Then come those of the head that corrects the glance, and last those of the eye that sums up a picture for it.</summary>
    private const int HeadLayers = 3;

    private const int MarksInTask = 512;

    private const int LooksInTask = 64;

    private static readonly Layer[] Layers = Networks.Read("marks");
    private static readonly Perceptron Glance = new([.. Layers.Take(GlanceLayers)], Kernel.FastestInFloats);
    private static readonly Classifier Eye = new([.. Layers.Skip(GlanceLayers + HeadLayers)], Kernel.FastestInFloats);
    private static readonly Perceptron Head = new([.. Layers.Skip(GlanceLayers).Take(HeadLayers)], Kernel.FastestInFloats);

    /// <summary>The root keeps a lone pixel in view in a large cell.</summary>
    private static readonly float[] Roots = [.. Enumerable.Range(0, 256).Select(level => 2 * (float)Math.Sqrt(level / 255.0))];

    private readonly Perceptron.Bench _glance = new(Glance), _head = new(Head);
    private readonly Classifier.Bench _eye = new(Eye, Surroundings.Side);

    /// <summary>The log-odds that each small mark is dirt, and those that it would take to remove it.</summary>
    /// <param name="print">The page.</param>
    /// <param name="mayGo">Other marks get no closer look.</param>
    /// <param name="isTwoTones">Whether the page has no greys.</param>
    /// <param name="work">The threads to use.</param>
    public static (float[] Odds, float[] Bars) Weigh(Print print, Func<Mark, bool> mayGo, bool isTwoTones, ParallelOptions work)
    {
        var census = new Census(print);
        float[] glanced = new float[print.SmallMarks.Length];
        Bands.Run(glanced.Length, work, (first, end) =>
        {
            using var judge = new MarkJudge();
            var evidence = new Evidence(print, census, isTwoTones);
            for (int start = first; start < end; start += Perceptron.Batch)
            {
                Span<float> batch = glanced.AsSpan(start, Math.Min(Perceptron.Batch, end - start));
                for (int i = 0; i < batch.Length; i++)
                {
                    judge.Present(i, evidence.Of(start + i));
                }

                judge.GlanceAt(batch);
            }
        }, MarksInTask);

        float[] bars = Bar.For(print, census, glanced), odds = [.. glanced];
        int[] unsettled = [.. Enumerable.Range(0, odds.Length).Where(i => IsUnsettled(odds[i], bars[i]) && mayGo(print.SmallMarks[i]))];
        var company = new Company(print, glanced);
        Bands.Run(unsettled.Length, work, (first, end) =>
        {
            using var judge = new MarkJudge();
            var evidence = new Evidence(print, census, isTwoTones);
            var surroundings = new Surroundings(print);
            float[] numbers = new float[Numbers];
            foreach (int i in unsettled.AsSpan(first, end - first))
            {
                evidence.Of(i).CopyTo(numbers);
                company.Describe(i, numbers.AsSpan(Evidence.Count));
                odds[i] += judge.LookCloser(numbers, surroundings.Of(print.SmallMarks[i]));
            }
        }, LooksInTask);
        return (odds, bars);
    }

    /// <summary>Puts a mark's evidence in its place in the batch for <see cref="GlanceAt"/>.</summary>
    public void Present(int place, ReadOnlySpan<float> evidence) => evidence.CopyTo(_glance.Case(place));

    /// <summary>Fills in the log-odds of the marks that were presented.</summary>
    public void GlanceAt(Span<float> odds)
    {
        _glance.Run(odds.Length);
        for (int i = 0; i < odds.Length; i++)
        {
            odds[i] = _glance.Answers(i)[0];
        }
    }

    /// <summary>What to add to the glance's log-odds.</summary>
    [MethodImpl(Jit.Hot)]
    public float LookCloser(ReadOnlySpan<float> numbers, ReadOnlySpan<byte> picture)
    {
        const int RowLength = Surroundings.Side * Surroundings.Channels;
        for (int row = 0; row < Surroundings.Side; row++)
        {
            float* values = _eye.Patch.At(0, row);
            foreach (byte level in picture.Slice(row * RowLength, RowLength))
            {
                *values++ = Roots[level];
            }
        }

        numbers.CopyTo(_head.Case(0));
        _eye.Classify().CopyTo(_head.Case(0).Slice(Numbers));
        _head.Run(1);
        return _head.Answers(0)[0];
    }

    public void Dispose()
    {
        _glance.Dispose();
        _head.Dispose();
        _eye.Dispose();
    }

    private static bool IsUnsettled(float odds, float bar) => Math.Abs(odds - bar) < Settled && odds is > LowestLearnt and < HighestLearnt;
}
