namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>What it cost a new PowerShell to import the module and run one pipeline.</summary>
/// <param name="Seconds">The whole process.</param>
/// <param name="PipelineSeconds">The pipeline alone, which includes compiling whatever code it is the first to call.</param>
/// <param name="Megabytes">The peak working set.</param>
/// <param name="Repaired">How many of the pipeline's rows say that a file was repaired.</param>
internal sealed record Session(double Seconds, double PipelineSeconds, double Megabytes, int Repaired)
{
    /// <summary>Copying a file is quicker than repairing it, so a time counts only if the files were judged rightly.</summary>
    public Session Repairing(int expected) => Repaired == expected
        ? this
        : throw new MeasurementException($"{Repaired} file(s) were repaired, where {expected} should have been.");
}
