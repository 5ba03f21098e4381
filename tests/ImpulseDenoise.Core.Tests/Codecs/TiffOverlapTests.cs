using ImpulseDenoise.Codecs;
using ImpulseDenoise.Codecs.Tiff;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Codecs;

public class TiffOverlapTests
{
    [Fact]
    public void A_palette_that_overlaps_its_directory_keeps_its_colours()
    {
        const int EntryLength = 12, ValueAt = 8;
        byte[] file = [.. Specimens.Files["tiff deflate palette"], .. "a trailer, so that the file is patched in place"u8];
        TiffDirectory tags = Specimens.TagsOf(file);
        int EntryOf(int tag) => (int)tags.Place.Start + 2 + (EntryLength * tags.Entries.Keys.ToList().IndexOf(tag));

        // The palette starts one byte early, so that the strip's length, which a repair changes, is the high byte of a colour.
        file.Put(EntryOf(Tag.ColorMap) + ValueAt, 4, EntryOf(Tag.StripByteCounts) + ValueAt - 1, tags.BigEndian);
        RasterImage stripes = Coding.Decode(file).Paint((plane, x, _) => plane[x, 0]);

        Assert.Equal(stripes.Values(), Coding.Decode(stripes.Encode().File).Values());
    }
}
