using System.IO.Hashing;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Png;
using ImpulseDenoise.Tests.Codecs;
using ImpulseDenoise.Tests.Codecs.Pdf;
using SharpFuzz;

switch (args)
{
    case ["seeds", string folder]:
        WriteSeeds(folder);
        return 0;
    case ["run"]:
        Fuzzer.OutOfProcess.Run(input => Check(ReadAll(input)));
        return 0;
    case ["replay", .. string[] paths]:
        return Array.FindAll(paths, Fails).Length == 0 ? 0 : 1;
    default:
        Console.Error.WriteLine("Usage: seeds FOLDER | run | replay FILE...");
        return 2;
}

static void WriteSeeds(string folder)
{
    foreach ((string name, byte[] file) in AllSpecimens.Files.Concat(Jbig2Specimens.Files).Concat(UntidySpecimens.Files))
    {
        // A refusal passes the check, so a seed that is refused would leave its writer untried, in silence.
        Assert.True(Ordeal.Undergo(file), $"The seed '{name}' is refused.");
        DirectoryInfo seeds = Directory.CreateDirectory(Path.Combine(folder, GroupOf(name, file)));
        File.WriteAllBytes(Path.Combine(seeds.FullName, string.Concat(name.Where(char.IsLetterOrDigit))), file);
    }
}

// A coding with a decoder of its own is fuzzed apart, or its container's many other seeds would take most of the time.
static string GroupOf(string name, byte[] file) => ImageCodec.Sniff(new MemoryStream(file))!.Value switch
{
    ImageFormat.Pbm or ImageFormat.Pgm or ImageFormat.Ppm => "Netpbm",
    ImageFormat.Fits when name.Contains("fz") => "FitsFz",
    ImageFormat.Fits when name.Contains("gz") => "FitsGz",
    ImageFormat.Pdf when name.Contains("jbig2") => "PdfJbig2",
    ImageFormat format => format.ToString(),
};

static byte[] ReadAll(Stream input)
{
    using var copy = new MemoryStream();
    input.CopyTo(copy);
    return copy.ToArray();
}

static void Check(byte[] file)
{
    if (file.Has(PngChunk.Signature))
    {
        RenewChecksums(file);
    }

    Ordeal.Undergo(file);
}

// Otherwise every change to a PNG would end at its chunk's checksum.
static void RenewChecksums(byte[] png)
{
    const int Field = 4, Overhead = 3 * Field;
    for (int at = PngChunk.Signature.Length; at + Overhead <= png.Length && png.U32(at, true) <= png.Length - at - Overhead;)
    {
        int length = (int)png.U32(at, bigEndian: true);
        png.Put(at + (2 * Field) + length, Field, Crc32.HashToUInt32(png.AsSpan(at + Field, Field + length)), bigEndian: true);
        at += Overhead + length;
    }
}

static bool Fails(string path)
{
    TimeSpan patience = TimeSpan.FromSeconds(5);
    try
    {
        Task.Run(() => Check(File.ReadAllBytes(path))).WaitAsync(patience).GetAwaiter().GetResult();
        return false;
    }
    catch (Exception error)
    {
        Console.WriteLine($"== {path}\n{error}");
        return true;
    }
}
