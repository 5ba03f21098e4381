using System.ComponentModel;
using System.Diagnostics;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Codecs.Pdf;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

/// <summary>Other programs read our PDF, FITS and DNG files, which shows a mistake that our reader and writer share.</summary>
public sealed class OutsideJudgeTests : IDisposable
{
    private const int Column = 1, Row = 1, JpegBlock = 16;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [MemberData(nameof(PdfPictureTests.Names), MemberType = typeof(PdfPictureTests))]
    public void Qpdf_accepts_a_repaired_pdf_and_poppler_sees_only_the_repair(string name)
    {
        byte[] file = PdfSpecimens.Files[name];
        RasterImage repaired = Coding.Decode(file)
            .Paint((plane, x, y) => (x, y) == (Column, Row) ? Opposite(plane, plane[x, y]) : plane[x, y], onlyFrame: 0);
        byte[] written = repaired.Encode().File;

        Run(written, "qpdf", "--check", "file");
        (Frame before, Frame after) = (FirstPicture(file), FirstPicture(written));

        (int X, int Y)[] changed = [.. Enumerable.Range(0, (int)before.PixelCount).Select(i => (X: i % before.Width, Y: i / before.Width))
            .Where(at => before.Color.Zip(after.Color).Any(planes => planes.First[at.X, at.Y] != planes.Second[at.X, at.Y]))];
        (int right, int bottom) = ImageCodec.IsLossy(repaired, ImageFormat.Pdf, null) ? (JpegBlock, JpegBlock) : (-1, -1);
        Assert.Contains((Column, Row), changed);
        Assert.All(changed, at => Assert.True(at == (Column, Row) || (at.X <= right && at.Y <= bottom), $"{at} changed."));
    }

    [SkippableTheory]
    [InlineData("pdf jbig2")]
    [InlineData("pdf jbig2 symbols")]
    public void Poppler_reads_our_jbig2_as_we_do(string name) =>
        Assert.Equal(Coding.Decode(PdfSpecimens.Files[name]).Values(), FirstPicture(PdfSpecimens.Files[name]).Color[0].Values());

    [SkippableFact]
    public void Poppler_reads_a_page_that_mixes_shared_symbols_with_its_own()
    {
        (byte[] file, byte[] symbols) = PdfSpecimens.SharingSymbols(PdfSpecimens.Lettered(), pages: 4);
        RasterImage repaired = Coding.Decode(file).WithPixel(0, 0, 1);
        byte[] written = repaired.Encode().File;

        Assert.True(written.Includes(symbols));
        Assert.Equal(repaired.Frames[0].Color[0].Values(), FirstPicture(written).Color[0].Values());
    }

    [SkippableTheory]
    [InlineData("png 16-bit interlaced")]
    [InlineData("tiff group 4")]
    [InlineData("tiff lzw")]
    public void New_files_are_valid(string specimen)
    {
        RasterImage image = Coding.Decode(Specimens.Files[specimen]);
        Assert.Contains("No syntax or stream encoding errors", Run(image.Encode(ImageFormat.Pdf).File, "qpdf", "--check", "file"));
        Assert.Contains("verification OK", Run(image.Encode(ImageFormat.Fits).File, "fitsverify", "-q", "file"));
    }

    [SkippableFact]
    public void Fitsverify_accepts_the_renewed_checksums()
    {
        byte[] file = FitsSpecimens.Primary(16, [3, 2], FitsSpecimens.Ramp(6), "DATASUM=''", "CHECKSUM=''");
        Assert.Contains("verification OK", Run(Coding.Decode(file).WithPixel(Column, Row, 99).Encode().File, "fitsverify", "-q", "file"));
    }

    [SkippableTheory]
    [InlineData("fits fz rice bytes")]
    [InlineData("fits fz rice squares")]
    [InlineData("fits fz rice dithered")]
    [InlineData("fits fz gzip")]
    [InlineData("fits fz gzip shuffled")]
    public void Funpack_reads_repaired_tiles_as_we_do(string name)
    {
        byte[] written = Coding.Decode(PackedFitsSpecimens.Files[name]).WithPixel(Column, Row, 222).Save();
        Run(written, "funpack", "-O", "unpacked.fits", "file");
        Assert.Equal(Coding.Decode(written).Values(), ImageFile.Load(_folder["unpacked.fits"]).Values());
    }

    [SkippableTheory]
    [InlineData("dng 16-bit big-endian")]
    [InlineData("dng 8-bit table")]
    [InlineData("dng jpeg tiles")]
    [InlineData("dng jpeg strip")]
    public void Libraw_reads_a_repaired_dng_as_we_do(string name)
    {
        RasterImage repaired = Coding.Decode(DngSpecimen.Files[name]).WithPixel(Column, Row, 100);
        Run(repaired.Save(), "unprocessed_raw", "-q", "file");
        Assert.Equal(repaired.Values(), ImageFile.Load(_folder["file.pgm"]).Values());
    }

    private static float Opposite(Plane plane, float level) => level > plane.Range.Max / 2 ? 0 : plane.Range.Max;

    private Frame FirstPicture(byte[] pdf)
    {
        Run(pdf, "pdfimages", "-png", "file", "picture");
        return ImageFile.Load(_folder["picture-000.png"]).Frames[0];
    }

    /// <summary>Runs a program beside a file called "file". It must succeed without a complaint.</summary>
    private string Run(byte[] file, string program, params string[] arguments)
    {
        File.WriteAllBytes(_folder["file"], file);
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = _folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start);
            Task<string> complaints = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            Assert.True(process.ExitCode == 0 && complaints.Result.Length == 0, $"{program}: {output}{complaints.Result}");
            return output;
        }
        catch (Win32Exception)
        {
            throw new SkipException($"{program} is not installed.");
        }
    }
}
