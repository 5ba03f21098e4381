using System.Globalization;
using System.Text;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pnm;

/// <summary>Writes PBM, PGM and PPM: binary, unless the source was plain.</summary>
internal static class PnmWriter
{
    /// <summary>Keeps plain lines within the format's 70 characters.</summary>
    private const int SamplesPerLine = 11;

    public static void Write(IReadOnlyList<Page> pages, WriteJob job)
    {
        foreach (Page page in pages)
        {
            PnmContainer header = page.Container as PnmContainer ?? NewHeader(page, job.Format);
            job.Stream.Append([(byte)'P', (byte)('0' + header.Kind), (byte)'\n']);
            job.Stream.Append([.. header.Comments.SelectMany(comment => (byte[])[(byte)'#', .. comment, (byte)'\n'])]);
            string maximum = header.IsBilevel ? "" : $"{header.Maximum}\n";
            job.Stream.Append(Encoding.ASCII.GetBytes($"{header.Width} {header.Height}\n{maximum}"));
            IReadOnlyList<Plane> planes = header.IsBilevel ? [page.Frame.Color[0].Clone().Flip(1)] : page.Frame.Color;
            var rows = new SampleRows(planes, header.StoredBits);
            var row = new byte[rows.ByteCount(header.Width)];
            for (int y = 0; y < header.Height; y++)
            {
                job.Cancel.ThrowIfCancellationRequested();
                rows.Pack(row, y);
                job.Stream.Append(header.IsPlain ? PlainRow(planes, y) : row);
            }

            job.Stream.Append(header.Trailer);
        }
    }

    private static PnmContainer NewHeader(Page page, ImageFormat format) => new(
        format switch { ImageFormat.Pbm => 4, ImageFormat.Pgm => 5, _ => 6 },
        page.Frame.Width,
        page.Frame.Height,
        (int)page.Frame.Range.Max,
        [.. page.Metadata.Comment?.Split('\n', '\r').Select(line => Encoding.UTF8.GetBytes(" " + line)) ?? []]);

    private static byte[] PlainRow(IReadOnlyList<Plane> planes, int y)
    {
        var text = new StringBuilder();
        for (int i = 0, count = planes.Count * planes[0].Width; i < count; i++)
        {
            text.Append(((int)planes[i % planes.Count][i / planes.Count, y]).ToString(CultureInfo.InvariantCulture));
            text.Append(i + 1 == count || (i + 1) % SamplesPerLine == 0 ? '\n' : ' ');
        }

        return Encoding.ASCII.GetBytes(text.ToString());
    }
}
