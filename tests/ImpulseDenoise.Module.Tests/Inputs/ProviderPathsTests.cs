using ImpulseDenoise.Inputs;

namespace ImpulseDenoise.Tests.Inputs;

public sealed class ProviderPathsTests
{
    [Theory]
    [InlineData("/scans/old/../a.png", "/scans/a.png")]
    [InlineData("/scans/old/../*.png", "/scans/*.png")]
    [InlineData("/scans/./19??/page*.tif", "/scans/19??/page*.tif")]
    [InlineData("/*", "/*")]
    public void A_wildcard_never_reaches_the_call_that_refuses_it_on_NET_Framework(string path, string expected)
    {
        static string AsOnFramework(string path) =>
            path.AsSpan().ContainsAny('*', '?') ? throw new ArgumentException(path) : new Uri($"file://{path}").AbsolutePath;

        Assert.Equal(expected, ProviderPaths.Normalize(path, AsOnFramework));
    }

    [Fact]
    public void The_prefix_of_a_long_path_is_no_wildcard() =>
        Assert.Equal("normalised", ProviderPaths.Normalize(@"\\?\C:\scans\a.png", _ => "normalised"));
}
