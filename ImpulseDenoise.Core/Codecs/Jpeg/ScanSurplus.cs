namespace ImpulseDenoise.Codecs.Jpeg;

/// <summary>Some writers leave bytes between the last block of a scan and the next marker, which viewers skip.</summary>
internal static class ScanSurplus
{
    /// <summary>The data without such bytes, and the bytes. Fails as damaged where the blocks do not end as a writer ends them.</summary>
    public static (byte[] Kept, byte[] Removed) Split(byte[] data, CancellationToken cancel)
    {
        var file = JpegFile.Parse(data);
        JpegCoefficients.RequireEnoughData(data, file);
        var blocks = new JpegCoefficients(file);
        List<byte> kept = [], removed = [];
        int copied = 0;
        foreach (JpegScan scan in file.Scans)
        {
            int end = new ScanDecoder(data, scan, file.IsProgressive).FindEnd(blocks, cancel);
            kept.AddRange(data.Part(copied, end - copied));
            copied = (int)scan.End;
            removed.AddRange(data.Part(end, copied - end));
        }

        return ([.. kept, .. data.From(copied)], [.. removed]);
    }
}
