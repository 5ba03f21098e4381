using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Papers;

/// <summary>Cases small enough to check with a pencil. Black and white samples are flagged, and each asks about the centre.</summary>
public class WorkedRestorerTests
{
    [Theory]
    [InlineData("Median", "9 1 8 / 2 255 7 / 3 6 4", 6)]
    [InlineData("Mdbutmf", "10 0 0 / 0 255 20 / 90 0 0", 20)] // An odd count.
    [InlineData("Mdbutmf", "10 0 0 / 0 255 21 / 0 0 0", 16)] // 15.5 rounds up.
    [InlineData("Mdbutmf", "70 255 255 0 70", 170)] // Nothing clean in the 3x3: its mean.
    [InlineData("Dbcwmf", "10 50 0 0 90", 50)]
    [InlineData("Dbcwmf", "10 0 0 0 91", 51)] // 5x5.
    [InlineData("Dbcwmf", "30 0 0 0 0 0 0", 30)] // 7x7.
    [InlineData("Dbcwmf", "40 0 0 0 0 0 0 0 0", 40)] // 9x9.
    [InlineData("Dbcwmf", "40 0 0 0 255 0 0 0 0 0 40", 85)] // Out of reach: the mean of the 3x3.
    [InlineData("Atirf", "107 0 0 / 0 255 0 / 107 107 101", 104)] // The paper's example.
    [InlineData("Atirf", "10 0 0 0 0 0 0 0 0 0 31", 21)] // Grown to 11x11.
    [InlineData("Atirf", "0 255 0", 255)] // Nothing clean anywhere.
    [InlineData("Fswm", "9 9 9 / 9 0 9 / 9 9 9", 0)] // L = 9, f = 0.
    [InlineData("Fswm", "20 20 20 / 20 0 20 / 20 20 20", 10)] // L = 20, f = 0.5.
    [InlineData("Fswm", "30 30 30 / 30 0 30 / 30 30 30", 30)] // f = 1.
    [InlineData("Fswm", "4 0 0 / 0 0 0 / 0 50 60", 4)] // 4 4 4 50 60.
    [InlineData("Fswm", "5 0 0 / 0 0 0 / 0 51 60", 28)] // 5 5 51 60.
    [InlineData("Fswm", "10 0 0 / 0 0 0 / 0 50 60", 50)] // 10 50 60.
    [InlineData("Fswm", "80 0 255 0 255 0 0", 80)] // Grown to 7x7.
    [InlineData("Fswm", "80 / 0 / 255 / 0 / 255 / 0 / 255 / 0 / 255", 80)] // Out of reach: the restored row above.
    [InlineData("FonSon", "99 10 99 / 20 0 255 / 99 60 99", 20)] // The nearest four.
    [InlineData("FonSon", "10 0 31 / 0 0 255 / 0 255 0", 21)] // The diagonals.
    [InlineData("FonSon", "70 0 255 0 255 0 255", 70)] // Reached in the third pass.
    [InlineData("FonSon", "255 255 255 / 255 0 255 / 255 255 255", 255)] // Outvoted.
    [InlineData("FonSon", "255 0 255", 0)] // Only six opposite.
    public void Centre_becomes(string restorer, string rows, int expected)
    {
        Frame frame = Pictures.Parse(rows).Frames[0];
        Frame restored = Catalogue.NewRestorer(restorer).Restore(frame, new ExtremeDetector().Detect(frame, Pictures.Work), Pictures.Work);

        Assert.Equal(expected, restored.Color[0][frame.Width / 2, frame.Height / 2]);
    }
}
