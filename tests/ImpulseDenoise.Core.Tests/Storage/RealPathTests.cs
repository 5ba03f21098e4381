using ImpulseDenoise.Storage;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Storage;

public sealed class RealPathTests : IDisposable
{
    private const string NeedsLinks = "Making links on Windows takes a privilege.";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void A_link_that_goes_up_starts_from_where_it_really_is()
    {
        Skip.If(OperatingSystem.IsWindows(), NeedsLinks);
        _folder.Add("deep/er/file");
        Directory.CreateSymbolicLink(_folder["short"], "deep/er");
        File.CreateSymbolicLink(_folder["link"], "short/../missing");

        Assert.Equal(_folder["deep/missing"], RealPath.Of(_folder["link"]));
        Assert.Equal(_folder["deep/er/new"], RealPath.Of(_folder["short/new/"]));
    }

    [SkippableFact]
    public void A_loop_of_links_is_an_error()
    {
        Skip.If(OperatingSystem.IsWindows(), NeedsLinks);
        Directory.CreateSymbolicLink(_folder["loop"], "loop/inner");

        Assert.Contains("form a loop", Assert.Throws<IOException>(() => RealPath.Of(_folder["loop/file"])).Message);
    }

    [Fact]
    public void Case_matters_just_where_the_folder_minds_it()
    {
        _folder.Add("Scans/page");
        bool ignoresCase = File.Exists(_folder["scans/PAGE"]);

        Assert.Equal(ignoresCase, RealPath.Comparer.Equals(_folder["Scans/page"], _folder["scans/page"]));
        Assert.Equal(ignoresCase, RealPath.Comparer.Equals(_folder["Scans/new/a"], _folder["Scans/new/A"]));
        Assert.Equal(ignoresCase ? "page" : null, RealPath.Below(_folder["scans"], _folder["Scans/page"]));
    }

    [Theory]
    [InlineData(@"C:\scans\a.tif", @"\\?\C:\scans\a.tif")]
    [InlineData(@"\\server\share\a.tif", @"\\?\UNC\server\share\a.tif")]
    [InlineData(@"\\?\Volume{26a21bda-a627-11d7-9931-806e6f6e6963}\a.tif", @"\\?\Volume{26a21bda-a627-11d7-9931-806e6f6e6963}\a.tif")]
    public void Windows_paths_go_to_their_extended_form_and_back(string ordinary, string extended)
    {
        Assert.Equal(extended, LongPath.Extended(ordinary));
        Assert.Equal(ordinary, LongPath.Ordinary(extended));
    }
}
