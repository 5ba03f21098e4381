using System.Text;
using ImpulseDenoise.Codecs;

namespace ImpulseDenoise.Reporting;

/// <summary>DEC's sixel graphics: bands of six rows, each painted once for every colour in it.</summary>
internal static class Sixel
{
    private const int BandRows = 6, ShortestRun = 4;

    public static string Draw(Preview preview)
    {
        var table = ColorTable.Of(preview.Rgb, preview.Width, preview.Height);

        // Square pixels, and the unpainted rest of the last band left as it is.
        var text = new StringBuilder("\eP0;1q\"1;1;").Append(preview.Width).Append(';').Append(preview.Height);
        for (int i = 0; i < table.Colors.Count; i++)
        {
            (byte red, byte green, byte blue) = table.Colors[i];
            text.Append('#').Append(i).Append(";2;");
            text.Append(Percent(red)).Append(';').Append(Percent(green)).Append(';').Append(Percent(blue));
        }

        for (int top = 0; top < preview.Height; top += BandRows)
        {
            var layers = new byte[]?[table.Colors.Count];
            for (int row = 0; row < BandRows && top + row < preview.Height; row++)
            {
                for (int x = 0; x < preview.Width; x++)
                {
                    (layers[table.Indexes[((top + row) * preview.Width) + x]] ??= new byte[preview.Width])[x] |= (byte)(1 << row);
                }
            }

            text.Append(top == 0 ? "" : "-");
            for (int color = 0; color < layers.Length; color++)
            {
                if (layers[color] is { } layer)
                {
                    AppendRuns(text.Append('#').Append(color), layer);
                }
            }
        }

        return text.Append("\e\\").ToString();
    }

    private static int Percent(byte level) => ((100 * level) + 127) / 255;

    private static void AppendRuns(StringBuilder text, byte[] layer)
    {
        for (int start = 0, end = 0, length = Array.FindLastIndex(layer, bits => bits != 0) + 1; start < length; start = end)
        {
            while (end < length && layer[end] == layer[start])
            {
                end++;
            }

            char sixel = (char)('?' + layer[start]);
            _ = end - start < ShortestRun ? text.Append(sixel, end - start) : text.Append('!').Append(end - start).Append(sixel);
        }

        text.Append('$');
    }
}
