using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Benchmarks.Speed;

/// <summary>The pictures that are timed, most of them tiled from the Kodak photographs, and the scratch folder for their files.</summary>
internal sealed class Scenes(string data) : IDisposable
{
    /// <summary>The JPEG quality that cameras commonly use.</summary>
    public const int CameraQuality = 92;

    /// <summary>The side of each photograph.</summary>
    private const int Tile = 500;

    private const int Green = 1;

    private readonly Frame[] _photographs =
        [.. Directory.GetFiles(Path.Combine(data, "kodak"), "*.png").Order().Select(file => ImageFile.Load(file).Frames[0])];

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("impulsedenoise-speed");

    public RasterImage Lena => ImageFile.Load(Path.Combine(data, "set12", "08.png"));

    /// <summary>The folder that the last measurement wrote to.</summary>
    public string Output => PathOf("out");

    public static RasterImage Noisy(RasterImage clean, double percent, int seed = 1) =>
        new NoiseRecipe(percent / 100) { Seed = seed }.AddTo(clean);

    /// <summary>A grey one is the green channel.</summary>
    public RasterImage Mosaic(int width, int height, bool color, int firstTile = 0)
    {
        int[] channels = color ? [0, 1, 2] : [Green];
        Plane[] planes = [.. channels.Select(channel => Tiled(width, height, channel, firstTile))];
        return new([new Frame(color ? ColorModel.Rgb : ColorModel.Gray, planes, 8)]);
    }

    /// <summary>A scanned page of print, in black and white, with its margins widened to A4 at 300 dpi.</summary>
    public Frame A4Page()
    {
        const int Width = 2480, Height = 3508;
        Plane scan = ImageFile.Load(Path.Combine(data, "documents", "patent.png")).Frames[0].Color[0];
        var page = new Plane<byte>(Width, Height, SampleRange.OfBits(1));
        Array.Fill(page.Samples, (byte)1);
        int left = (Width - scan.Width) / 2, top = (Height - scan.Height) / 2;
        for (int y = 0; y < scan.Height; y++)
        {
            for (int x = 0; x < scan.Width; x++)
            {
                page[left + x, top + y] = scan[x, y] == scan.Range.Max ? 1 : 0;
            }
        }

        return new(ColorModel.Gray, [page], 1);
    }

    /// <summary>Writes the file unless an earlier measurement did, and returns its path.</summary>
    public string File(string name, Func<RasterImage> image, int? quality = null)
    {
        if (!Path.Exists(PathOf(name)))
        {
            ImageFile.Save(image(), PathOf(name), quality: quality);
        }

        return PathOf(name);
    }

    /// <summary>A folder of square PNGs. There is a picture that starts with each photograph, and further files are copies.</summary>
    public string ColourPngs(int count, int side, double percent) => Folder(
        $"{count}-{side}-{percent}", ".png", count, Math.Min(count, _photographs.Length),
        index => Noisy(Mosaic(side, side, color: true, index), percent, index));

    /// <summary>A new folder of so many distinct pictures, and copies of them to make up the count.</summary>
    public string Folder(string folder, string extension, int count, int distinct, Func<int, RasterImage> picture, int? quality = null)
    {
        string Name(int index) => $"{folder}/{index:0000}{extension}";
        Parallel.For(0, distinct, index => File(Name(index), () => picture(index), quality));
        for (int index = distinct; index < count; index++)
        {
            // Flushed, so that writing it out does not fall into the time of what is measured next.
            AtomicFile.Copy(PathOf(Name(index % distinct)), PathOf(Name(index)), overwrite: true);
        }

        return PathOf(folder);
    }

    /// <summary>A new folder of so many copies of some files of the data, taken in turn.</summary>
    public string Copies(int count, params string[] files)
    {
        if (files.FirstOrDefault(file => !Path.Exists(Path.Combine(data, file))) is { } missing)
        {
            throw new MeasurementException($"{data} lacks {missing}.");
        }

        for (int index = 0; index < count; index++)
        {
            string file = files[index % files.Length];
            AtomicFile.Copy(Path.Combine(data, file), PathOf($"copies/{index:0000}{Path.GetExtension(file)}"), overwrite: true);
        }

        return PathOf("copies");
    }

    public string EmptyOutput()
    {
        if (Directory.Exists(Output))
        {
            Directory.Delete(Output, recursive: true);
        }

        return Directory.CreateDirectory(Output).FullName;
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    private string PathOf(string name) => Path.Combine(_scratch.FullName, name);

    private Plane<byte> Tiled(int width, int height, int channel, int firstTile)
    {
        var plane = new Plane<byte>(width, height, SampleRange.Byte);
        int across = (width + Tile - 1) / Tile;
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x += Tile)
            {
                Frame photograph = _photographs[(firstTile + (y / Tile * across) + (x / Tile)) % _photographs.Length];
                photograph.Color[channel].RowBytes(y % Tile)[..Math.Min(Tile, width - x)].CopyTo(plane.Row(y)[x..]);
            }
        }

        return plane;
    }
}
