using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Pdf;
using ImpulseDenoise.Codecs.Pdf.Fax;
using ImpulseDenoise.Codecs.Pdf.Jbig2;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Tests.Codecs;
using ImpulseDenoise.Tests.Codecs.Pdf;
using ImpulseDenoise.Tests.Support;
using static ImpulseDenoise.Tests.Codecs.Pdf.PdfBuilder;
using static ImpulseDenoise.Tests.Codecs.Pdf.PdfSpecimens;

namespace ImpulseDenoise.Tests.Methods;

public sealed class PagewiseFileTests : IDisposable
{
    private const string Corner = "10 0 0 10 0 0";

    private static readonly RasterImage Clean = Pictures.Waves(64, 64);
    private static readonly RasterImage Noisy =
        Clean.Paint((plane, x, y) => Scenes.Uniform(x, y) switch { < 0.1 => 0, > 0.9 => 255, _ => plane[x, y] });

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Another_format_is_not_opened() => Assert.Null(Open(Specimens.Files["gif"]));

    [Fact]
    public void The_result_is_that_of_repairing_the_file_at_once()
    {
        byte[] file = new PdfBuilder().Scan(Flate(Noisy)).Scan(Flate(Clean)).Scan(Flate(Noisy)).WithTable();
        var denoiser = new Denoiser("Fast");
        RasterImage read = Coding.Decode(file), repaired = denoiser.Repair(read);

        (byte[] written, long changed) = Repair(file, page => denoiser.Repair(page));

        Assert.Equal(repaired.Save(), written);
        Assert.Equal(read.Values().Zip(repaired.Values()).Count(pair => pair.First != pair.Second), changed);
        Assert.InRange(changed, 1000, 2000);
    }

    [Fact]
    public void A_file_with_no_picture_is_copied()
    {
        byte[] file = new PdfBuilder().Page("0 0 9 9 re f", "").WithTable();
        Assert.Equal(file, Repair(file, Mark).File);
    }

    [Fact]
    public void The_limit_on_decoded_bytes_is_for_each_picture()
    {
        byte[] file = new PdfBuilder().Scan(Flate(Clean)).Scan(Flate(Clean)).WithTable();
        Assert.Contains("MaxDecodedBytes", Assert.Throws<ImageFileException>(() => Open(file, new() { MaxDecodedBytes = 4095 })).Message);
        using PagewiseFile pdf = Open(file, new() { MaxDecodedBytes = 4096 });
        Assert.Equal(4096, pdf.LargestPageBytes);
    }

    [Fact]
    public void A_picture_is_let_go_before_the_last_is_read()
    {
        var pdf = new PdfBuilder();
        List<WeakReference> planes = [];
        Repair(pdf.Scan(Flate(Clean)).Scan(Flate(Clean)).Scan(Flate(Clean)).WithTable(), page =>
        {
            GC.Collect();
            Assert.DoesNotContain(planes, plane => plane.IsAlive);
            planes.Add(new(page.Frames[0].Color[0]));
            return Mark(page);
        });
        Assert.Equal(3, planes.Count);
    }

    [Theory]
    [InlineData(0, WholePage)]
    [InlineData(1, WholePage, Corner)]
    [InlineData(1, Corner)]
    [InlineData(2, WholePage, WholePage)]
    [InlineData(0, "100 0 0 50 0 0", "100 0 0 50 0 50")]
    public void Logos_and_layers_are_repaired_only_if_their_noise_is_beyond_doubt(int spared, params string[] matrices)
    {
        long Marked(RasterImage picture)
        {
            var pdf = new PdfBuilder();
            return Repair(pdf.Page([.. matrices.Select(matrix => (pdf.Add(Flate(picture)), matrix))]).WithTable(), Mark).Changed;
        }

        Assert.Equal(matrices.Length - spared, Marked(Clean));
        Assert.Equal(matrices.Length, Marked(Noisy));
    }

    [Fact]
    public void A_picture_that_shows_through_a_mask_is_a_layer()
    {
        var pdf = new PdfBuilder();
        int stencil = pdf.Add(Picture(8, 2, "/ImageMask true", [0x0F, 0x0F])), soft = pdf.Add(Flate(Noisy));
        pdf.Scan(Flate(Clean, $"/Mask {stencil} 0 R")).Scan(Flate(Clean, $"/SMask {soft} 0 R"));
        Assert.Equal(0, Repair(pdf.WithTable(), Mark).Changed);
    }

    [Theory]
    [InlineData("fax")]
    [InlineData("jbig2")]
    [InlineData("symbols")]
    [InlineData("flate")]
    public void A_bilevel_scan_without_its_specks_is_smaller(string coding)
    {
        static float Paper(Plane plane, int x, int y) => Scenes.IsInk(x, y) ? 0 : 1;
        var blank = new Plane<byte>(240, 160, SampleRange.OfBits(1));
        Plane speckled = new RasterImage([Frames.Of([blank], 1)])
            .Paint((plane, x, y) => Scenes.Uniform(x, y) < 0.001 ? 0 : Paper(plane, x, y)).Frames[0].Color[0];
        CodedPicture coded = coding switch
        {
            "fax" => FaxEncoder.Encode(speckled),
            "jbig2" => Jbig2Encoder.PixelByPixel(speckled, default),
            "symbols" => Jbig2Encoder.FromSymbols(speckled, default),
            _ => PdfFlate.Encode([speckled], 1, predict: false, default),
        };
        byte[] file = Of(Picture(240, 160, $"{Bilevel} {coded.Entries}", coded.Data));

        Assert.InRange(Repair(file, page => page.Paint(Paper)).File.Length, 1, file.Length - 1);
    }

    private static RasterImage Mark(RasterImage page) => page.WithPixel(0, 0, 1);

    private PagewiseFile? Open(byte[] file, ImageLimits? limits = null)
    {
        File.WriteAllBytes(_folder["in.pdf"], file);
        return PagewiseFile.TryOpen(_folder["in.pdf"], limits ?? new(), default);
    }

    private (byte[] File, long Changed) Repair(byte[] file, Func<RasterImage, RasterImage> repair)
    {
        using PagewiseFile pdf = Open(file);
        long changed = pdf.Repair(page => (repair(page), new Diagnosis(NoiseModel.None, 0, "Not judged."))).ChangedPixels;
        using var written = new MemoryStream();
        Assert.Empty(pdf.Write(written));
        return (written.ToArray(), changed);
    }
}
