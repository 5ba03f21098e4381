using ImpulseDenoise.Batch;
using ImpulseDenoise.Codecs;
using ImpulseDenoise.Imaging;
using ImpulseDenoise.Inputs;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Methods;
using ImpulseDenoise.Noise;
using ImpulseDenoise.Stages;
using ImpulseDenoise.Storage;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Batch;

/// <summary>A file's name decides the verdict on it here, so that these tests do not depend on how Auto judges.</summary>
public sealed class RepairBatchTests : IDisposable
{
    private const int Side = 9, Spot = 4, Grey = 90;

    private static readonly Diagnosis Noisy = new(NoiseModel.HotPixels, 0.0125, "One spot.");
    private static readonly Diagnosis Clean = new(NoiseModel.None, 0, "Nothing.");
    private static readonly Diagnosis Doubtful = new(NoiseModel.None, 0, "A star?") { Suspected = NoiseModel.HotPixels, Confidence = 0.4 };

    private readonly ScratchFolder _folder = new();
    private readonly CancellationTokenSource _stop = new();
    private Action<ImageSource> _whileFinding = _ => { };

    public void Dispose()
    {
        _folder.Dispose();
        _stop.Dispose();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Files_in_doubt_keep_their_bytes_and_one_warning_counts_them(bool inPlace)
    {
        string[] files = Save("doubtful1.png", "noisy.png", "doubtful2.png", "clean.png");
        string original = Checksum.OfFile(files[0]);
        var host = new RecordingHost();

        Run(NewBatch(host, inPlace), files);

        Assert.Equal(["Unchanged", "Repaired", "Unchanged", "Unchanged"], host.Rows.Select(row => row.Status));
        Assert.Equal([true, false, true, true], host.Rows.Select(row => Checksum.OfFile(row.Destination) == original));
        Assert.Equivalent(new { Model = "None", Density = 0.0, Suspected = "HotPixels", Confidence = 0.4, Doubtful.Reason }, host.Rows[0]);
        Assert.Matches("^2 files are in doubt .*doubtful1.png.*-IncludeSuspected", Assert.Single(host.Warnings));
    }

    [Fact]
    public void Rows_keep_the_order_of_the_inputs_when_the_first_file_is_done_last()
    {
        using var lastIsReached = new ManualResetEventSlim();
        string[] files = Save("noisy1.png", "noisy2.png", "noisy3.png");
        _whileFinding = source =>
        {
            if (source.Path == files[^1])
            {
                lastIsReached.Set();
            }

            Assert.True(source.Path != files[0] || lastIsReached.Wait(TimeSpan.FromMinutes(1)));
        };
        var host = new RecordingHost();

        Run(NewBatch(host, inPlace: false, new() { ThrottleLimit = 2 }), files);

        Assert.Equal(files, host.Rows.Select(row => row.Path));
    }

    [Fact]
    public void A_preview_names_only_what_would_change_and_writes_nothing()
    {
        string[] files = Save("clean.png", "doubtful.png", "noisy.png");
        var host = new RecordingHost { IsPreview = true, Answer = _ => false };

        Run(NewBatch(host, inPlace: true, new() { Backup = true }), files);

        Assert.Equal(("noisy.png", "Repair (HotPixels, density 0.0125) in place"), Assert.Single(host.Questions));
        Assert.Empty(host.Rows);
        Assert.Equal(["clean.png", "doubtful.png", "noisy.png"], _folder.Names);
        Assert.DoesNotContain(files, IsRepaired);
    }

    [Fact]
    public void Only_the_files_that_are_approved_are_replaced()
    {
        string[] files = Save("noisy1.png", "noisy2.png");

        Run(NewBatch(new() { Answer = name => name == "noisy2.png" }, inPlace: true), files);

        Assert.Equal([false, true], files.Select(IsRepaired));
    }

    [Fact]
    public void A_file_that_is_saved_anew_during_its_repair_is_not_replaced()
    {
        string[] files = Save("noisy.png");
        _whileFinding = source => File.WriteAllText(source.Path!, "newer work");
        var host = new RecordingHost();

        Run(NewBatch(host, inPlace: true, new() { Force = true }), files);

        Assert.Equal(ErrorId.WouldLoseData, Assert.IsType<Failure>(Assert.Single(host.Failures)).Id);
        Assert.Equal("newer work", File.ReadAllText(files[0]));
        Assert.Equal(["noisy.png"], _folder.Names);
    }

    [Fact]
    public void After_a_stop_every_file_that_changed_in_place_is_named_and_nothing_else_is_left()
    {
        string[] files = Save([.. Enumerable.Range(10, 20).Select(number => $"noisy{number}.png")]);
        RepairBatch batch = NewBatch(new() { AfterRow = _stop.Cancel }, inPlace: true, new() { ThrottleLimit = 4 });

        Assert.ThrowsAny<OperationCanceledException>(() => Run(batch, files));

        Assert.Equal([files[0]], batch.Abandon());
        Assert.Equal([files[0]], files.Where(IsRepaired));
        Assert.Equal(files.Select(Path.GetFileName), _folder.Names);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_change_that_cannot_be_logged_is_not_made(bool inPlace)
    {
        string[] files = Save("noisy.png");
        RunLog log = RunLog.Open(_folder["run.csv"], isPreview: false, default);
        log.Dispose();
        var host = new RecordingHost();

        Run(NewBatch(host, inPlace, new() { Log = log, Backup = inPlace }), files);

        Assert.Contains("cannot be written", Assert.Single(host.Failures).Message);
        Assert.False(IsRepaired(files[0]));
        Assert.Equal(2, Directory.GetFiles(_folder[""], "*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public void The_question_before_a_repair_in_place_says_when_there_is_no_way_back()
    {
        var host = new RecordingHost { Answer = _ => false };

        Run(NewBatch(host, inPlace: true), Save("noisy.png"));

        Assert.EndsWith("Without -Backup, this cannot be undone", Assert.Single(host.Questions).Action);
    }

    [Fact]
    public void A_repair_that_does_not_read_back_is_caught()
    {
        RasterImage image = ImageFile.Load(Save("noisy.bmp")[0]);
        using var repair = new WholeRepair(new(Noisy, IsDetectorsOwn: true, Changes: true), 1, image, new Denoiser("Median").Repair(image));
        using MemoryStream sound = new(), faulty = new FaultyDisk();

        Assert.Empty(repair.WriteChecked(sound, quality: null, default));
        Assert.Contains("read back", Assert.Throws<ImageFileException>(() => repair.WriteChecked(faulty, quality: null, default)).Message);
    }

    private static bool IsRepaired(string file) => ImageFile.Load(file).GetSample(Spot, Spot) == Grey;

    private static void Run(RepairBatch batch, string[] files)
    {
        Array.ForEach(files, file => batch.Add(new(file)));
        batch.Finish();
    }

    private string[] Save(params string[] names)
    {
        byte[] samples = [.. Enumerable.Repeat((byte)Grey, Side * Side)];
        samples[(Spot * Side) + Spot] = byte.MaxValue;
        Array.ForEach(names, name => ImageFile.Save(RasterImage.FromSamples(Side, Side, 1, samples), _folder[name]));
        return [.. names.Select(name => _folder[name])];
    }

    private RepairBatch NewBatch(RecordingHost host, bool inPlace, BatchOptions? options = null)
    {
        var repairer = new Repairer(new("Median"), Find, new());
        return inPlace
            ? new InPlaceBatch(repairer, options ?? new(), host, _stop.Token)
            : new DestinationBatch(OutputPlan.Into(_folder["out"], null, null), repairer, options ?? new(), host, _stop.Token);
    }

    private NoiseMap Find(ImageSource source, RasterImage image)
    {
        _whileFinding(source);
        Diagnosis verdict = source.Name[0] switch { 'n' => Noisy, 'd' => Doubtful, _ => Clean };
        var flags = new Mask(Side, Side) { [Spot, Spot] = verdict == Noisy };
        return new(image, [new Findings([.. image.Frames[0].Color.Select(_ => flags)]) { Diagnosis = verdict }]);
    }

    /// <summary>Gives back another value for every sample of the background.</summary>
    private sealed class FaultyDisk : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) =>
            base.Write([.. buffer.Skip(offset).Take(count).Select(value => value == Grey ? (byte)0 : value)], 0, count);
    }
}
