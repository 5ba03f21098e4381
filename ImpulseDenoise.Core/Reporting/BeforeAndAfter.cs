using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>The pictures of one file: the whole in small, then before, after and the changes at the places that changed most.</summary>
internal sealed class BeforeAndAfter(HtmlPage page, RepairRow row, CancellationToken cancellation)
{
    private const int PlaceWidth = 128, PlaceHeight = 96, MostPlaces = 3, OverviewSide = 200;

    public void Write()
    {
        RasterImage? after = row.IsRepaired ? Load("repaired file", row.Destination) : null;
        RasterImage? before = row.IsRepaired ? Original() : row.Image ?? Load("file", row.Path);
        if (!row.IsRepaired && before is not null)
        {
            after = ProposedRepair.Denoiser.Repair(before, cancellation);
        }

        if (after is null)
        {
            return;
        }

        if (before is not null && PageChange.HaveSameSizes(before, after))
        {
            WritePair(before, after);
            return;
        }

        if (before is not null)
        {
            page.Note("The original is not shown: it differs from the repaired file in size or pages.");
        }

        WriteOverview(after, 0, [], "After");
    }

    private RasterImage? Load(string role, string path) => PictureFile.TryLoad(page, role, path, row.Computer, cancellation);

    private RasterImage? Original()
    {
        if (row.IsInPlace && row.Backup.Length == 0)
        {
            page.Note("The original is not shown: it was replaced, with no backup. So the repair cannot be undone.");
            return null;
        }

        return Load("original", row.IsInPlace ? row.Backup : row.Path);
    }

    private void WritePair(RasterImage before, RasterImage after)
    {
        int?[] counts = [.. before.Frames.Zip(after.Frames, (old, now) => PageChange.ExactChanges(old, now, cancellation)?.Count())];
        bool isExact = counts.All(count => count is not null) && !IsLossy(after);
        long total = counts.Sum(count => (long)(count ?? 0));
        if (row.IsRepaired && isExact && total != row.PixelsChanged && !double.IsNaN(row.PixelsChanged))
        {
            page.Note($"The files now differ in {PlainText.Count(total, "pixel")}: one may have been changed outside this repair.");
        }

        int[] pages = [.. Enumerable.Range(0, counts.Length).Where(i => counts[i] != 0).OrderByDescending(i => counts[i]).Take(MostPlaces)];
        if (pages.Length == 0)
        {
            page.Note(row.IsRepaired ? "The file is like its original." : "A repair at the default settings would change nothing.");
            WriteOverview(before, 0, [], "The file");
        }

        foreach (int index in pages)
        {
            var change = new PageChange(before.Frames[index], after.Frames[index], cancellation);
            Area[] places = [.. change.Places(PlaceWidth, PlaceHeight).Take(MostPlaces / pages.Length)];
            page.Markup("<div class=\"changes\">");
            WriteOverview(before, index, places, counts.Length > 1 ? $"Page {index + 1} of {counts.Length}" : "The original");
            page.Markup("<div>");
            Array.ForEach(places, place => WritePlace(change, place, before.Path));
            page.Markup("</div></div>\n");
        }
    }

    private bool IsLossy(RasterImage after) =>
        row.IsRepaired && ImageCodec.SourceFormat(after) is ImageFormat format && ImageCodec.IsLossy(after, format, quality: null);

    private void WriteOverview(RasterImage image, int index, Area[] places, string caption)
    {
        static string Percent(int part, int whole) => PlainText.Of((double)part / whole, "0.#%");

        Frame frame = image.Frames[index];
        Preview small = new FittedView(frame, crop: null, OverviewSide, OverviewSide).Render(isMask: false, cancellation);
        page.Markup("<figure class=\"overview\"><div>").Picture(small, "The whole picture", image.Path, cancellation);
        foreach (Area place in places)
        {
            page.Markup($"<i style=\"left:{Percent(place.X, frame.Width)};top:{Percent(place.Y, frame.Height)};")
                .Markup($"width:{Percent(place.Width, frame.Width)};height:{Percent(place.Height, frame.Height)}\"></i>");
        }

        page.Markup("</div>").Element("figcaption", $"{caption}, {frame.Width}×{frame.Height}").Markup("</figure>");
    }

    private void WritePlace(PageChange change, Area place, string? source)
    {
        void Panel(Preview picture, string caption) =>
            page.Markup("<figure>").Picture(picture, caption, source, cancellation).Element("figcaption", caption).Markup("</figure>");

        page.Markup("<div class=\"row place\">");
        Panel(change.BeforeAt(place), $"Before, at {place.X}, {place.Y}");
        Panel(change.AfterAt(place), row.IsRepaired ? "After" : "If repaired");
        Panel(change.MarksAt(place), "Changes");
        page.Markup("</div>\n");
    }
}
