namespace ImpulseDenoise.Auto.Survey;

/// <summary>A sample that stands out from its surroundings, and at least as far as the four beside it.</summary>
/// <param name="Channel">Its plane.</param>
/// <param name="X">Its column.</param>
/// <param name="Y">Its row.</param>
/// <param name="Sign">1 if it is above its surroundings, and -1 if below.</param>
/// <param name="Height">How far it is from <paramref name="Ground"/>.</param>
/// <param name="Ground">The median of eight samples round it.</param>
/// <param name="Spread">The range of the middle four of those.</param>
/// <param name="Grain">The standard deviation of the grain in its district.</param>
internal readonly record struct Peak(int Channel, int X, int Y, int Sign, float Height, float Ground, float Spread, float Grain)
{
    /// <summary>A weaker peak is too lost in grain or texture to show its shape.</summary>
    private const float PlainStrength = 6;

    public bool IsPlain => Strength >= PlainStrength;

    /// <summary>Its height against both the grain and the detail round it.</summary>
    public float Strength => Height / (Grain + (Spread / 2));

    /// <summary>How far a value stands from the ground, in the direction of the peak.</summary>
    public float Rise(float value) => Sign * (value - Ground);
}
