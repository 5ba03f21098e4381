namespace ImpulseDenoise.Imaging;

internal static class Levels
{
    /// <summary>Part of a plane on the 8-bit scale, with <paramref name="shown"/> running from black to white. NaN is black.</summary>
    public static Plane<byte> ToLevels(this Plane plane, SampleRange shown, Area area)
    {
        var levels = new Plane<byte>(area.Width, area.Height, SampleRange.Byte);
        var row = new float[area.Width];
        float scale = byte.MaxValue / shown.Span;
        for (int y = 0; y < area.Height; y++)
        {
            plane.ReadRow(area.X, area.Y + y, row);
            Span<byte> output = levels.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                float level = (row[x] - shown.Min) * scale;
                output[x] = level > 0 ? (byte)Math.Min(level + 0.5f, byte.MaxValue) : (byte)0;
            }
        }

        return levels;
    }
}
