using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Reporting;

/// <summary>The pictures of one file: each page in a viewer, and beside it the places where a repair is likeliest to be wrong.</summary>
internal sealed class BeforeAndAfter(HtmlPage page, RepairRow row, CancellationToken cancellation)
{
    // The size at which a place is shown. Three rows of three fit beside the viewer on a screen of 1366x768.
    private const int PlaceWidth = 168;
    private const int PlaceHeight = 112;
    private const int PlacesOnPage = 3;

    // Places are enlarged twice, unless the page is longer than this: on a scan they would then not hold a word.
    private const int LongestEnlargedPage = 1800;

    private const int MostPages = 3;

    // The longer side of a picture that has nothing to be compared with.
    private const int OverviewSide = 400;

    private string AfterCaption => row.IsRepaired ? "After" : "If repaired";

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

        WriteOverview(after, "After");
    }

    private static string Percent(int part, int whole) => PlainText.Of((double)part / whole, "0.####%");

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

        // Only the riskiest pages are kept as they go by, since each holds as much memory as its picture.
        List<ShownPage> shown = [];
        foreach (int index in Enumerable.Range(0, counts.Length).Where(i => counts[i] != 0))
        {
            var change = new PageChange(before.Frames[index], after.Frames[index], cancellation);
            int zoom = Math.Max(change.Width, change.Height) > LongestEnlargedPage ? 1 : 2;
            Place[] places = [.. new Suspects(change, cancellation).Places(PlaceWidth / zoom, PlaceHeight / zoom).Take(PlacesOnPage)];
            shown.Add(new(index, change, places, zoom));
            shown = [.. shown.OrderByDescending(one => one.Places.FirstOrDefault()?.Risk).Take(MostPages)];
        }

        if (shown.Count == 0)
        {
            page.Note(row.IsRepaired ? "The file is like its original." : "A repair at the default settings would change nothing.");
            WriteOverview(before, "The file");
        }

        foreach (ShownPage one in shown)
        {
            string name = counts.Length > 1 ? $"Page {one.Index + 1} of {counts.Length}" : "The whole picture";
            page.Markup($"<div class=\"changes\" data-name=\"{name}\"{(one == shown[0] ? "" : " hidden")}>");
            WriteViewer(one, name, before.Path);
            page.Markup($"<div class=\"places\" style=\"--zoom:{one.Zoom}\">");
            Array.ForEach(one.Places, place => WritePlace(one.Change, place, before.Path));
            page.Markup("</div></div>\n");
        }
    }

    private bool IsLossy(RasterImage after) =>
        row.IsRepaired && ImageCodec.SourceFormat(after) is ImageFormat format && ImageCodec.IsLossy(after, format, quality: null);

    private void WriteOverview(RasterImage image, string caption)
    {
        Preview small = new FittedView(image.Frames[0], crop: null, OverviewSide, OverviewSide).Render(isMask: false, cancellation);
        page.Markup("<figure class=\"overview\">").Picture(small, "The whole picture", image.Path, cancellation)
            .Element("figcaption", $"{caption}, {image.Width}×{image.Height}").Markup("</figure>");
    }

    private void WriteViewer(ShownPage shown, string name, string? source)
    {
        (int width, int height) = (shown.Change.Width, shown.Change.Height);
        var whole = new WholePage(shown.Change, cancellation);

        // A layer's last pixels may stand for fewer of the page's, so it can reach a little past the page.
        void Layer(string style, Picture picture, int scale, string description) => page
            .Markup($"<div class=\"{style}\" style=\"{Box(new(0, 0, picture.Width * scale, picture.Height * scale))}\">")
            .Picture(picture, description, source)
            .Markup("</div>");

        string Box(Area area) => $"left:{Percent(area.X, width)};top:{Percent(area.Y, height)};"
            + $"width:{Percent(area.Width, width)};height:{Percent(area.Height, height)}";

        page.Markup($"<figure class=\"viewer\" data-width=\"{width}\" data-height=\"{height}\" data-after=\"{AfterCaption}\">")
            .Markup($"<div class=\"window\"><div class=\"sheet\" style=\"aspect-ratio:{width}/{height}\">");
        Layer("after", whole.After(), whole.Shrink, AfterCaption);
        Layer("before", whole.Before(), whole.Shrink, "Before");
        Layer("marks", whole.Marks(), whole.MarkSide, "Changes");
        Array.ForEach(shown.Places, place => page.Markup($"<i style=\"{Box(place.Area)}\"></i>"));
        page.Markup("</div></div>")
            .Element("figcaption", $"{name}, {width}×{height}{(whole.Shrink > 1 ? $", kept here at 1/{whole.Shrink}" : "")}")
            .Markup("</figure>");
    }

    private void WritePlace(PageChange change, Place place, string? source)
    {
        void Panel(Preview picture, string caption) =>
            page.Markup("<figure>").Picture(picture, caption, source, cancellation).Element("figcaption", caption).Markup("</figure>");

        Area area = place.Area;
        page.Markup($"<div class=\"place\" data-x=\"{area.X + (area.Width / 2)}\" data-y=\"{area.Y + (area.Height / 2)}\">");
        Panel(change.BeforeAt(area), $"Before, at {area.X}, {area.Y}");
        Panel(change.AfterAt(area), AfterCaption);
        Panel(change.MarksAt(area), place.Why);
        page.Markup("</div>\n");
    }

    private sealed record ShownPage(int Index, PageChange Change, Place[] Places, int Zoom);
}
