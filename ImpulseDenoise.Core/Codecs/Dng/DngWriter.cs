using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Dng;

/// <summary>Writes a DNG back with its repairs. Nothing but raw data moves, so previews, opcodes and maker notes stay valid.</summary>
internal static class DngWriter
{
    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        if (pages is not [{ Container: DngContainer source } page])
        {
            throw new ImageFileException(ImageFault.UnsupportedImage, "Only an image that was read from a DNG can be written as one.");
        }

        DngStructure structure = source.Structure;
        Plane<ushort> codes = CodesOf(page.Frame.Color[0], source);
        Dictionary<int, byte[]> revised = new DngChunks(source.File, structure.Layout).Revise(source.Codes, codes, job.Cancel);
        if (revised.Count == 0)
        {
            job.Stream.Append(source.File);
            return;
        }

        if (!DngDigests.Hold(source))
        {
            job.Warn("The DNG's digest did not match its raw data before the repair, and the renewed one no longer shows that.");
        }

        if (structure.Directories.Any(tags => DngSupport.Is(tags, DngImageKind.Enhanced)))
        {
            job.Warn("The DNG's enhanced image keeps its noise, and some programs show it in place of the repaired raw image.");
        }

        using var patch = new DngPatch(source.File, structure);
        patch.PlaceChunks(revised);
        foreach (int tag in DngDigests.TagsIn(structure.First))
        {
            patch.Overwrite(structure.First, tag, DngDigests.ValueOf(tag, source, codes));
        }

        patch.WriteTo(job.Stream);
    }

    /// <summary>Several codes may stand for one value, so only a sample that changed is given a new one.</summary>
    [MethodImpl(Jit.Hot)]
    private static Plane<ushort> CodesOf(Plane values, DngContainer source)
    {
        (Plane<ushort> codes, Area active) = (source.Codes.Copy(), source.Structure.Layout.Active);
        var row = new float[active.Width];
        for (int y = 0; y < active.Height; y++)
        {
            values.ReadRow(0, y, row);
            Span<ushort> stored = codes.Row(active.Y + y).Slice(active.X);
            for (int x = 0; x < row.Length; x++)
            {
                if (row[x] != source.Linearization.ValueOf(stored[x]))
                {
                    stored[x] = source.Linearization.CodeOf((ushort)row[x]);
                }
            }
        }

        return codes;
    }
}
