namespace ImpulseDenoise.Auto.Spots;

/// <summary>A sample that stands out from its surroundings, and further than its neighbours do.</summary>
/// <param name="Channel">Its plane.</param>
/// <param name="X">Its column.</param>
/// <param name="Y">Its row.</param>
/// <param name="Sign">1 if it is above its surroundings, and -1 if below.</param>
/// <param name="Contrast">How far it is from <paramref name="Ground"/>.</param>
/// <param name="Ground">The median of the surroundings.</param>
/// <param name="Noise">Their robust standard deviation, or the grain of the district if that is more.</param>
/// <param name="Grain">The grain of the district, which a bright source does not raise.</param>
internal readonly record struct Peak(int Channel, int X, int Y, int Sign, float Contrast, float Ground, float Noise, float Grain);

/// <summary>The small connected spot round a peak.</summary>
/// <param name="Pixels">Indices into the plane, the peak first.</param>
/// <param name="Sharpness">Its steepest step between neighbours, as a share of its contrast.</param>
/// <param name="Fullness">Its mean contrast as a share of its peak's: 1 for an impulse, and less for a glint with a skirt.</param>
internal sealed record Speck(int[] Pixels, float Sharpness, float Fullness);
