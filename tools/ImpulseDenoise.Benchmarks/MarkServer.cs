using System.Runtime.InteropServices;
using ImpulseDenoise.Auto.Scans;
using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using Page = ImpulseDenoise.Auto.Survey.Page;

namespace ImpulseDenoise.Benchmarks;

/// <summary>
/// Shows the trainer the small marks of scans exactly as the module sees them. tools/trainer/scans/examples.py is the other end.
/// It reads the path of a scan and that of its truth, a line each, and writes the count of small marks, and for each its evidence and
/// the truth's bits under it. It then reads a line of marks' numbers and a line of all the glance's odds, as floats in Base64,
/// and writes the company of each of those marks and the picture of its surroundings.
/// </summary>
internal static class MarkServer
{
    public static int Serve(string[] arguments)
    {
        if (arguments.Length > 0)
        {
            throw new ArgumentException("Usage: marks");
        }

        using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput(), 1 << 16));
        var work = new ParallelOptions { MaxDegreeOfParallelism = 1 };
        while (Console.ReadLine() is { } path)
        {
            Frame frame = ImageFile.Load(path).Frames[0];
            var page = new Page(frame, Criteria.For(frame, Polarity.Both, 0.5, null), work);
            var print = new Print(InkMap.Of(page), default);
            var evidence = new Evidence(print, new Census(print), page.Levels.IsTwoValued);
            Plane truth = ImageFile.Load(Console.ReadLine()!).Frames[0].Color[0];
            output.Write(print.SmallMarks.Length);
            for (int i = 0; i < print.SmallMarks.Length; i++)
            {
                output.Write(MemoryMarshal.AsBytes(evidence.Of(i)));
                output.Write(BitsUnder(print.SmallMarks[i], truth));
            }

            output.Flush();
            int[] pictured = [.. Console.ReadLine()!.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)];
            float[] odds = [.. MemoryMarshal.Cast<byte, float>(Convert.FromBase64String(Console.ReadLine()!))];
            if (pictured.Length > 0)
            {
                WriteLooks(print, odds, pictured, output);
            }

            output.Flush();
        }

        return 0;
    }

    private static void WriteLooks(Print print, float[] odds, int[] pictured, BinaryWriter output)
    {
        var company = new Company(print, odds);
        var surroundings = new Surroundings(print);
        float[] numbers = new float[Company.Count];
        foreach (int index in pictured)
        {
            company.Describe(index, numbers);
            output.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
            output.Write(surroundings.Of(print.SmallMarks[index]));
        }
    }

    private static int BitsUnder(Mark mark, Plane truth)
    {
        int bits = 0;
        foreach (Run run in mark.Runs)
        {
            for (int x = run.Left; x < run.End; x++)
            {
                bits |= (int)truth[x, run.Y];
            }
        }

        return bits;
    }
}
