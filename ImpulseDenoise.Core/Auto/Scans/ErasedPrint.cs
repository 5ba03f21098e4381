using System.Runtime.CompilerServices;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Stages;

namespace ImpulseDenoise.Auto.Scans;

/// <summary>
/// The models for dense noise see a few pixels round each sample, and take a decimal point for pepper. So what they erased is put back
/// on the repaired page, both in black and white, and weighed like the marks of any scan. What is not surely dirt is given back.
/// </summary>
internal static class ErasedPrint
{
    /// <summary>Ink of this depth, of 255, is black.</summary>
    private const int Black = 100;

    /// <summary>An erased pixel that is this many levels darker than all the print was noise.</summary>
    private const int DarkerThanPrint = 10;

    /// <summary>If more than this share of the page was erased, noise runs together and no mark can be told in it.</summary>
    private const double MostErased = 0.12;

    /// <summary>The smallest clusters are left out until there is at most one for so many pixels.</summary>
    private const int PixelsForCluster = 300;

    /// <summary>The same on a page of two tones, whose repair learns the page's own shapes and so erases little print.</summary>
    private const int PixelsForClusterOfTwoTones = 1000;

    /// <summary>A mark counts as erased if it lost more than this share of its pixels.</summary>
    private const double LostShare = 0.3;

    /// <summary>A cluster beside print is given back unweighed if no more than this share of those in blank areas are as large.</summary>
    private const double RareShare = 0.001;

    /// <summary>So many of the largest in blank areas are always rare, since they may be lone marks of print.</summary>
    private const int Strays = 5;

    /// <summary>Noise with fewer pairs than this for each single pixel falls pixel by pixel.</summary>
    private const double MostPairs = 0.2;

    /// <summary>Where less than this share of a page is blank, all its clusters must show what the noise is like.</summary>
    private const double LeastBlank = 0.1;

    /// <summary>Print has soft edges if at least this share of its pixels are lighter than full ink.</summary>
    private const double SoftShare = 0.3;

    /// <summary>Ink of this depth, of 255, is full.</summary>
    private const int FullInk = 224;

    /// <summary>A mark of such print is grey along at least this share of the way round it.</summary>
    private const double LeastGrey = 0.55;

    /// <summary>In pixels: the smallest solid block that is not put down to pepper.</summary>
    private const int SmallestBlock = 4;

    /// <summary>A cluster that is longer than this many letters is a streak.</summary>
    private const int LongestStroke = 3;

    /// <summary>Print within this many cells, which is about a letter, is beside a cluster.</summary>
    private const int NearCells = 2;

    public static Frame GiveBack(Page page, Frame repaired)
    {
        Plane<byte> light = InkMap.SteadyLight(page, page.Frame), repairedLight = InkMap.SteadyLight(page, repaired);
        Plane<byte>[] inks = InkMap.Of(page, [repairedLight, light]);
        (Plane<byte> ink, Plane<byte> noisyInk) = (inks[0], inks[1]);
        int darkest = page.Levels.IsTwoValued ? 0 : InkMap.DarkestPrint(repairedLight) - DarkerThanPrint;
        Mask erased = Erased(noisyInk, ink, light, darkest);
        if (!erased.Any() || erased.Count() > MostErased * ink.Length)
        {
            return repaired;
        }

        List<Mark> clusters = MarkFinder.Ink(MarkFinder.RunsOf(erased.AsPlane(), page.Work.CancellationToken));
        bool isSoft = !page.Levels.IsTwoValued && IsSoft(ink);
        bool MayBePrint(Mark cluster) => !isSoft || !IsBarePepper(cluster, light, noisyInk);
        var both = new Mask(ink.Width, ink.Height, ByteRows.AtLeast(ink.Samples, Black));
        int most = ink.Length / (page.Levels.IsTwoValued ? PixelsForClusterOfTwoTones : PixelsForCluster);
        Larger(clusters.FindAll(cluster => cluster.Pixels > 1 && MayBePrint(cluster)), most).ForEach(cluster => cluster.FlagIn(both));
        var print = new Print(both.AsPlane(), page.Work.CancellationToken);
        bool IsErased(Mark mark) => !mark.IsHole && mark.InkIn(erased.AsPlane()).Sum > LostShare * Mask.Set * mark.Pixels;
        IEnumerable<Mark> dirt = Specks.Among(print, IsErased, isTwoTones: true, page).Specks.Select(speck => speck.Mark);

        var spared = new Mask(ink.Width, ink.Height);
        foreach (Mark mark in print.SmallMarks.Where(IsErased).Except(dirt).Concat(Unexplained(clusters, print).Where(MayBePrint)))
        {
            FlagWithRim(mark, noisyInk, ink, erased, spared);
        }

        return Patch.Flagged(repaired, page.Frame, [.. repaired.Color.Select(_ => spared)]);
    }

    [MethodImpl(Jit.Hot)]
    private static Mask Erased(Plane<byte> noisyInk, Plane<byte> ink, Plane<byte> light, int darkest)
    {
        byte[] flags = ByteRows.AtLeast(noisyInk.Samples, Black);
        for (int i = ByteRows.SkipZeros(flags, 0); i < flags.Length; i = ByteRows.SkipZeros(flags, i + 1))
        {
            flags[i] = 3 * ink.Samples[i] < 2 * noisyInk.Samples[i] && light.Samples[i] >= darkest ? Mask.Set : (byte)0;
        }

        return new(ink.Width, ink.Height, flags);
    }

    private static bool IsSoft(Plane<byte> ink)
    {
        int[] counts = InkMap.Histogram(ink.Samples);
        return counts.Take(FullInk).Skip(1).Sum() > SoftShare * counts.Skip(1).Sum();
    }

    /// <summary>Whether a cluster is exactly black, and lacks the grey rim that a mark of soft print has.</summary>
    private static bool IsBarePepper(Mark cluster, Plane<byte> light, Plane<byte> noisyInk)
    {
        // Pepper seldom falls in a solid block, as a dash on a screen does.
        bool isBlock = cluster.Pixels >= SmallestBlock && cluster.Pixels == cluster.Box.Width * cluster.Box.Height;
        if (isBlock || cluster.InkIn(light).Deepest > 0)
        {
            return false;
        }

        int grey = cluster.Box.Widened(1).PixelsWithin(light.Width, light.Height)
            .Count(at => light[at.X, at.Y] > 0 && noisyInk[at.X, at.Y] > 0);
        return grey < LeastGrey * 2 * (cluster.Box.Width + cluster.Box.Height + 2);
    }

    /// <summary>At most so many of the largest clusters.</summary>
    private static List<Mark> Larger(List<Mark> larger, int most)
    {
        for (int size = 2; larger.Count > most; size++)
        {
            larger.RemoveAll(cluster => cluster.Pixels == size);
        }

        return larger;
    }

    /// <summary>The clusters beside print that are larger than the noise makes elsewhere: thin strokes, or points that touch.</summary>
    private static IEnumerable<Mark> Unexplained(List<Mark> clusters, Print print)
    {
        bool hasBlanks = print.LargePixels.ShareOfEmpty(NearCells) >= LeastBlank;
        List<Mark> noise = clusters.FindAll(cluster => !hasBlanks || !print.IsNearPrint(cluster, NearCells));
        int[] sizes = [.. noise.Select(cluster => cluster.Pixels)];
        int common = LargestCommon(sizes), commonLength = Math.Max(print.Cell, LargestCommon([.. noise.Select(cluster => cluster.Longer)]));

        // The erased dots of leaders make that size too large. Where the noise is single pixels, the rate of pairs gives a truer one.
        double pairs = sizes.Count(size => size == 2) / (sizes.Count(size => size == 1) + 1.0);
        if (pairs is > 0 and < MostPairs)
        {
            common = Math.Clamp((int)Math.Ceiling(Math.Log(RareShare, pairs)), 2, common);
        }

        return clusters.Where(cluster => (cluster.Pixels > common || cluster.Longer > commonLength)
            && cluster.Longer <= LongestStroke * print.Letter && print.IsNearPrint(cluster, NearCells));
    }

    /// <summary>The largest of these sizes once the rare ones are left out, and at least 2.</summary>
    private static int LargestCommon(int[] sizes)
    {
        Array.Sort(sizes);
        return Math.Max(2, sizes.ElementAtOrDefault(sizes.Length - 1 - Math.Max(Strays, (int)(RareShare * sizes.Length))));
    }

    /// <summary>Flags what was erased of a mark and of its faint rim, but no noise that lies beside it.</summary>
    private static void FlagWithRim(Mark mark, Plane<byte> noisyInk, Plane<byte> ink, Mask erased, Mask spared)
    {
        foreach (Run run in mark.Runs)
        {
            foreach ((int x, int y) in run.Box.Widened(1).PixelsWithin(ink.Width, ink.Height))
            {
                bool isOwn = y == run.Y && x >= run.Left && x < run.End;
                spared[x, y] |= isOwn ? erased[x, y] : noisyInk[x, y] < Black && noisyInk[x, y] > ink[x, y];
            }
        }
    }
}
