using ImpulseDenoise.Csv;
using ImpulseDenoise.Logging;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Logging;

public sealed class RunLogTests : IDisposable
{
    private const string Awkward = "/é \"日本\",;.png";

    private readonly ScratchFolder _folder = new();

    private string Log => _folder["run.csv"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_log_that_is_cut_at_any_byte_keeps_its_whole_rows_and_takes_more()
    {
        Write("/first.png");
        long firstEnd = new FileInfo(Log).Length;
        Write(Awkward);
        byte[] whole = File.ReadAllBytes(Log);
        int timeLength = "2026-01-01T00:00:00Z\"\r\n".Length;

        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(Log, whole[..length]);
            Write("/next.png");

            // A row counts from the first digit of its time, which is its last value.
            int kept = (length > firstEnd - timeLength ? 1 : 0) + (length > whole.Length - timeLength ? 1 : 0);
            Assert.Equal([.. new[] { "/first.png", Awkward }.Take(kept), "/next.png"], Paths());
        }
    }

    [Fact]
    public void The_zeros_that_a_power_cut_leaves_are_dropped()
    {
        Write("/first.png");
        File.AppendAllText(Log, new string('\0', 300));

        Write("/two\nlines.png");

        Assert.Equal(["/first.png", "/two\nlines.png"], Paths());
        Assert.DoesNotContain('\0', File.ReadAllText(Log));
    }

    [Fact]
    public void A_log_that_a_spreadsheet_saved_is_added_to_in_its_own_form()
    {
        const string Header = "Note;status;Path;Destination;Backup;Reason;Checksum;Original checksum";
        File.WriteAllText(Log, $"My log\n{Header}\nmine;Repaired;/first.png;;;;;");

        Write(Awkward);

        Assert.Equal(["/first.png", Awkward], Paths());
        Assert.StartsWith("\"\";\"Repaired\";", File.ReadAllLines(Log)[3]);
    }

    [Theory]
    [InlineData("Dear diary,\nnothing to report.\n", "no header line")]
    [InlineData("Name,Path\na,b\n", "no column Destination")]
    [InlineData("Path,Destination,Status,Backup,Reason,Checksum,OriginalChecksum\n\"a,b\nc,d\n", "Row 1 has a quotation mark")]
    public void Another_file_or_a_damaged_one_is_refused_and_left_as_it_is(string content, string cause)
    {
        File.WriteAllText(Log, content);

        Assert.Contains(cause, Assert.Throws<Failure>(() => Write("/a.png")).Message);
        Assert.Equal(content, File.ReadAllText(Log));
        Assert.Equal(["run.csv"], _folder.Names);
    }

    [Fact]
    public void A_name_that_looks_like_a_formula_stays_text()
    {
        Write("/=1+1.png");

        Assert.StartsWith("\"'=1+1.png\",\"/=1+1.png\"", File.ReadAllLines(Log)[1]);
    }

    private void Write(string path)
    {
        using RunLog log = RunLog.Open(Log, isPreview: false, default);
        log.Announce(new(path, path, "Repaired"));
    }

    private IEnumerable<string> Paths() => CsvFile.Read(Log, default).Select(row => row.Verbatim("Path"));
}
