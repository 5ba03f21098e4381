using ImpulseDenoise.Auto.Survey;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Auto;

public class VicinityTests
{
    [Theory]
    [InlineData(8, 17)]
    [InlineData(8, 0)]
    [InlineData(16, 17)]
    [InlineData(32, 4)]
    public void A_square_holds_what_reading_each_place_gives_up_to_the_corners(int depth, int reach)
    {
        Plane plane = Pictures.Draw(80, 9, (x, y, _) => 255 * Scenes.Uniform(x, y), 1, depth).Frames[0].Color[0];
        int side = (2 * reach) + 1;
        float[] square = new float[side * side];
        foreach ((int x, int y) in Mask.Full(plane.Width, plane.Height).Flagged())
        {
            Vicinity.Read(plane, x, y, reach, square);

            Assert.Equal(square.Select((_, i) => Vicinity.At(plane, x + (i % side) - reach, y + (i / side) - reach)), square);
        }
    }
}
