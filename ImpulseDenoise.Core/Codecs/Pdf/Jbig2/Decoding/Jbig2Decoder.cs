using System.Runtime.CompilerServices;
using ImpulseDenoise.Imaging;

namespace ImpulseDenoise.Codecs.Pdf.Jbig2.Decoding;

/// <summary>
/// The JBIG2Decode filter (ITU-T T.88): draws a stream's regions on its page. A segment or a flag that is not known here is refused,
/// since a misread page would replace the true one.
/// </summary>
internal sealed class Jbig2Decoder
{
    public const string Invalid = "its JBIG2 data is invalid";

    /// <summary>Setting up the statistics for a segment takes about as long as decoding this many pixels.</summary>
    private const int SegmentCost = 1 << 13;

    /// <summary>What later segments may refer to. Each is decoded when first needed, as shared data may serve many other pages.</summary>
    private readonly Dictionary<long, Lazy<object>> stored = [];
    private readonly WorkBudget budget;
    private Bitmap? page;

    private Jbig2Decoder(WorkBudget budget) => this.budget = budget;

    public Plane Samples => Page.ToPlane();

    /// <summary>Whether the page is drawn from a dictionary of shapes.</summary>
    public bool UsesSymbols { get; private set; }

    public bool HasComments { get; private set; }

    private Bitmap Page => page ?? throw Faults.Damaged("its JBIG2 data has no page");

    public static Jbig2Decoder Decode(byte[] data, byte[] globals, PictureLayout layout, CancellationToken cancel)
    {
        var decoder = new Jbig2Decoder(new((long)layout.Width * layout.Height, (long)data.Length + globals.Length, cancel));
        decoder.Read(globals, layout);
        decoder.Read(data, layout);
        return decoder;
    }

    /// <summary>The symbols that some of the dictionaries in shared data export, in order.</summary>
    public static Bitmap[] Symbols(byte[] globals, long[] dictionaries, long pagePixels, CancellationToken cancel)
    {
        var decoder = new Jbig2Decoder(new(pagePixels, globals.Length, cancel));
        decoder.Read(globals, layout: null);
        return [.. dictionaries.SelectMany(number => ((SymbolSet)decoder.stored[number].Value).Symbols)];
    }

    private void Read(byte[] stream, PictureLayout? layout)
    {
        foreach (Jbig2Segment segment in Jbig2Segment.In(stream))
        {
            var bits = new PackedBits(stream, segment.DataStart, segment.DataEnd);

            // A segment can refer only to earlier ones, so they are looked up now.
            Lazy<object>?[] referred = [.. segment.Referred.Select(number => stored.TryGetValue(number, out var found) ? found : null)];
            Take(segment, bits, () => new(bits, Resolve(referred), budget), layout);
        }
    }

    private object[] Resolve(Lazy<object>?[] referred)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        budget.Spend(SegmentCost, 1);
        return [.. referred.Select(other => other?.Value ?? throw Faults.Damaged("its JBIG2 data refers to a segment that is missing"))];
    }

    private void Take(Jbig2Segment segment, PackedBits bits, Func<SegmentInput> open, PictureLayout? layout)
    {
        void Store(Func<object> decode) => stored[segment.Number] = new(decode, LazyThreadSafetyMode.None);

        UsesSymbols |= segment.Kind is Jbig2Segment.SymbolDictionary or Jbig2Segment.PatternDictionary;
        switch (segment.Kind)
        {
            case Jbig2Segment.SymbolDictionary:
                Store(() => new SymbolDictionary(open()).Decode());
                break;
            case Jbig2Segment.PatternDictionary:
                Store(() => Halftones.DecodePatterns(open()));
                break;
            case Jbig2Segment.CodeTable:
                Store(() => HuffmanCode.Define(open().Bits));
                break;
            case Jbig2Segment.PageInformation when layout is not null:
                StartPage(bits, layout);
                break;
            case Jbig2Segment.EndOfPage or Jbig2Segment.EndOfStripe or Jbig2Segment.EndOfFile or Jbig2Segment.Profiles:
                break;
            case Jbig2Segment.Extension:
                RefuseIf(bits.ReadFlag(), "an extension that is marked as necessary");
                HasComments = true;
                break;

            // Each kind of region has three numbers: two less is kept for a refinement and not drawn, and one more is marked lossless.
            case int kind when IsRegion(kind + 2):
                Store(() => DecodeRegion(segment, kind + 2, open()).Pixels);
                break;
            case int kind when IsRegion(kind & ~1):
                (Bitmap pixels, long left, long top, Blend blend) = DecodeRegion(segment, kind & ~1, open());
                Page.Draw(pixels, left, top, blend);
                break;
            default:
                throw Faults.Unsupported($"JBIG2 with a segment of type {segment.Kind}");
        }
    }

    private static bool IsRegion(int kind) =>
        kind is Jbig2Segment.TextRegion or Jbig2Segment.HalftoneRegion or Jbig2Segment.GenericRegion or Jbig2Segment.RefinementRegion;

    private static void RefuseIf(bool isUsed, string feature)
    {
        if (isUsed)
        {
            throw Faults.Unsupported($"JBIG2 with {feature}");
        }
    }

    private void StartPage(PackedBits bits, PictureLayout layout)
    {
        const int ResolutionBits = 64;
        RefuseIf(page is not null, "several pages in one picture");
        long width = bits.Read(32), height = bits.Read(32);
        height = height == Jbig2Segment.Unknown ? layout.Height : height;
        layout.RequireRoomFor(width, height, "JBIG2");
        bits.Skip(ResolutionBits);
        var flags = new Flags(bits.Read(8));
        RefuseIf(flags.Has(7), "colour");
        page = new(width, height, budget, isBlack: flags.Has(2));
    }

    private (Bitmap Pixels, long Left, long Top, Blend Blend) DecodeRegion(Jbig2Segment segment, int kind, SegmentInput input)
    {
        PackedBits bits = input.Bits;
        long width = bits.Read(32), height = Math.Min(bits.Read(32), segment.FinalRows ?? long.MaxValue);
        long left = (int)bits.Read(32), top = (int)bits.Read(32);
        var flags = new Flags(bits.Read(8));
        RefuseIf(flags.Has(3), "colour");
        Bitmap pixels = kind switch
        {
            Jbig2Segment.TextRegion => TextRegion.Decode(input, width, height),
            Jbig2Segment.HalftoneRegion => Halftones.DecodeRegion(input, width, height),
            Jbig2Segment.GenericRegion => DecodeGeneric(bits, new(width, height, budget)),
            _ => DecodeRefinement(
                bits, new(width, height, budget), input.Referred<Bitmap>().FirstOrDefault() ?? Page.Part(left, top, width, height)),
        };
        return (pixels, left, top, (Blend)flags.Field(0, 3));
    }

    private static Bitmap DecodeGeneric(PackedBits bits, Bitmap blank)
    {
        var flags = new Flags(bits.Read(8));
        RefuseIf(flags.Has(4), "an extended template");
        bool isFaxCoded = flags.Has(0);
        if (isFaxCoded)
        {
            return GenericCoding.DecodeFax(bits, blank);
        }

        var coding = GenericCoding.Read(bits, flags.Field(1, 2));
        return coding.Decode(new(bits), blank, marksRepeatedRows: flags.Has(3));
    }

    private static Bitmap DecodeRefinement(PackedBits bits, Bitmap blank, Bitmap model)
    {
        var flags = new Flags(bits.Read(8));
        var coding = new RefinementCoding(bits, hasSmallTemplate: flags.Has(0));
        return coding.Decode(new(bits), blank, model, 0, 0, marksPredictedRows: flags.Has(1));
    }
}
