using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>The repair of one input, not yet written. Both ways to write it return a sentence for each thing that was lost.</summary>
internal abstract class Repair(Finding finding, long pixelsChanged, RasterImage original) : IDisposable
{
    public virtual Finding Finding => finding;

    public long PixelsChanged => pixelsChanged;

    public ImageFormat? Format => ImageCodec.SourceFormat(original);

    /// <summary>Whether the source file still holds what was repaired.</summary>
    public bool IsOfFileOnDisk => ImageFile.IsAsOnDisk(original);

    protected RasterImage Original => original;

    /// <summary>Writes it beside <paramref name="path"/>, where nothing changes until the file is committed.</summary>
    public (StagedFile File, IReadOnlyList<string> Losses) Stage(
        string path, ImageFormat format, int? quality, bool overwrite, CancellationToken cancel)
    {
        IReadOnlyList<string> losses = [];
        StagedFile file = pixelsChanged == 0 && quality is null && format == Format && IsOfFileOnDisk
            ? AtomicFile.StageCopy(original.Path!, path, overwrite)
            : AtomicFile.Stage(path, overwrite, stream => losses = Write(stream, format, quality, cancel), original.Path);
        return (file, losses);
    }

    /// <summary>Writes it in its own format, and reads that back to check it.</summary>
    public abstract IReadOnlyList<string> WriteChecked(Stream stream, int? quality, CancellationToken cancel);

    public virtual void Dispose()
    {
    }

    protected abstract IReadOnlyList<string> Write(Stream stream, ImageFormat format, int? quality, CancellationToken cancel);
}

/// <summary>An image that is held in memory with all its pages.</summary>
internal sealed class WholeRepair(Finding finding, long pixelsChanged, RasterImage original, RasterImage repaired)
    : Repair(finding, pixelsChanged, original)
{
    public override IReadOnlyList<string> WriteChecked(Stream stream, int? quality, CancellationToken cancel)
    {
        IReadOnlyList<string> losses = ImageCodec.Encode(repaired, stream, Format!.Value, quality, cancel);
        ImageCodec.Verify(stream, repaired, Original, quality, cancel);
        return losses;
    }

    protected override IReadOnlyList<string> Write(Stream stream, ImageFormat format, int? quality, CancellationToken cancel) =>
        ImageCodec.Encode(repaired, stream, format, quality, cancel);
}

/// <summary>A PDF, which keeps its format and quality.</summary>
internal sealed class PagewiseRepair(Finding finding, long pixelsChanged, PagewiseFile file) : Repair(finding, pixelsChanged, file.Outline)
{
    // Writing can add to the notes.
    public override Finding Finding => base.Finding with { Notes = file.Warnings };

    public override IReadOnlyList<string> WriteChecked(Stream stream, int? quality, CancellationToken cancel) => file.Write(stream);

    public override void Dispose()
    {
        file.Dispose();
        base.Dispose();
    }

    protected override IReadOnlyList<string> Write(Stream stream, ImageFormat format, int? quality, CancellationToken cancel) =>
        file.Write(stream);
}
