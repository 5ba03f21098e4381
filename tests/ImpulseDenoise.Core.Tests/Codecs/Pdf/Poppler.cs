using System.ComponentModel;
using System.Diagnostics;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs.Pdf;

/// <summary>What a viewer makes of an untidy or unusual file, whatever it complains of on the way.</summary>
internal static class Poppler
{
    public static RasterImage FirstPicture(byte[] pdf)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["file"], pdf);
        try
        {
            var start = new ProcessStartInfo("pdfimages", "-q -png file picture") { WorkingDirectory = folder.Root };
            using Process process = Process.Start(start);
            process.WaitForExit();
        }
        catch (Win32Exception)
        {
            throw new SkipException("pdfimages is not installed.");
        }

        return ImageFile.Load(folder["picture-000.png"]);
    }
}
