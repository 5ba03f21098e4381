using System.Management.Automation.Host;
using ImpulseDenoise.Display;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Commands;

[Cmdlet(VerbsCommon.Show, "Image")]
[OutputType(typeof(string))]
public sealed class ShowImageCommand : ImagePathCmdlet
{
    private const string Auto = "Auto", Sixels = "Sixel", Blocks = "Blocks";

    // The caption and the next prompt stay in sight.
    private const int SpareRows = 3;

    private bool _sixel;
    private int _maxWidth, _maxHeight;

    [Parameter]
    [ValidateCount(4, 4)]
    [ValidateRange(0, int.MaxValue)]
    public int[]? Crop { get; set; }

    [Parameter]
    [ValidateRange(1, 500)]
    public int? Width { get; set; }

    [Parameter]
    [ValidateRange(1, 500)]
    public int? Height { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int Frame { get; set; }

    [Parameter]
    [ValidateSet(Auto, Sixels, Blocks)]
    public string Protocol { get; set; } = Auto;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        bool Is(string protocol) => Protocol.Equals(protocol, StringComparison.OrdinalIgnoreCase);
        TerminalProbe terminal = Host.Name == "ConsoleHost" && !Is(Blocks) ? TerminalProbe.OfConsole() : TerminalProbe.Plain;
        _sixel = Is(Sixels) || terminal.HasSixel;

        // A width alone decides the size, and the picture may then scroll.
        Size window = WindowSize();
        _maxWidth = (Width ?? window.Width - 1) * (_sixel ? terminal.CellWidth : 1);
        _maxHeight = (Height ?? (Width is null ? window.Height - SpareRows : 500)) * (_sixel ? terminal.CellHeight : 2);
    }

    private protected override void Process(ImageSource source) => Run(source, image =>
    {
        RasterImage shown = source.Map?.ToImage() ?? image;
        if (Frame >= shown.FrameCount)
        {
            throw new ArgumentException($"-Frame counts from 0, and the image has {PlainText.Count(shown.FrameCount, "page")}.");
        }

        Area? crop = Crop is null ? null : new Area(Crop[0], Crop[1], Crop[2], Crop[3]);
        var view = new FittedView(shown.Frames[Frame], crop, _maxWidth, _maxHeight);
        Preview preview = view.Render(isMask: source.Map is not null, Cancellation);
        string[] lines =
        [
            view.Caption(source.Name) + (view.IsShrunk && Crop is null ? "; -Crop shows single pixels" : ""),
            .. _sixel ? [Sixel.Draw(preview)] : HalfBlocks.Draw(preview),
        ];
        return () => WriteObject(lines, enumerateCollection: true);
    });

    private Size WindowSize()
    {
        try
        {
            if (Host.UI?.RawUI?.WindowSize is { Width: > 1, Height: > SpareRows } size)
            {
                return size;
            }
        }
        catch (Exception error) when (error is HostException or NotImplementedException)
        {
            WriteVerbose("This host has no window, so the picture is drawn for 80 columns.");
        }

        return new(80, 43);
    }
}
