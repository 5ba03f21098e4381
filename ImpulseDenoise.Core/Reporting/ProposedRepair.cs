using ImpulseDenoise.Methods;

namespace ImpulseDenoise.Reporting;

/// <summary>The repair that a file would get if doubts were set aside.</summary>
internal static class ProposedRepair
{
    public static Denoiser Denoiser { get; } = new(Catalogue.Default, new Dictionary<string, object?> { ["IncludeSuspected"] = true });
}
