namespace ImpulseDenoise.Auto.Judging;

/// <summary>A small connected spot that stands out from its surroundings in one channel.</summary>
/// <param name="Channel">Its plane.</param>
/// <param name="Pixels">Indices into the plane, the peak first.</param>
/// <param name="Peak">The value that stands out most.</param>
/// <param name="Background">The median of the surroundings.</param>
/// <param name="Grain">The robust standard deviation of the surroundings, which is 0 on a drawn page.</param>
/// <param name="Sharpness">Its steepest step between neighbours, as a share of its contrast. A lens blurs whatever is really in the scene.</param>
/// <param name="Fullness">Its mean contrast as a share of its peak's: 1 for an impulse, and less for a glint with a skirt.</param>
internal sealed record Speck(int Channel, int[] Pixels, float Peak, float Background, float Grain, float Sharpness, float Fullness)
{
    public float Contrast => Math.Abs(Peak - Background);

    public bool IsHigh => Peak > Background;
}
