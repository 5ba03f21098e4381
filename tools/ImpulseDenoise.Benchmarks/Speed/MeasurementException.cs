namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>The work failed or was not done, so its time means nothing.</summary>
internal sealed class MeasurementException(string message) : Exception(message);
