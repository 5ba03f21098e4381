using System.Numerics;
using ImpulseDenoise.Neural;

namespace ImpulseDenoise.Tests.Neural;

[Trait("Category", "Vector")]
public class FloatsTests
{
    [Fact]
    public void The_logarithm_is_right_to_four_places() =>
        Assert.All(Enumerable.Range(-700, 1400).Select(step => MathF.Exp(step / 100f)), value =>
            Assert.Equal(Math.Log(value), Floats.Log(new Vector<float>(value))[0], 2e-5));
}
