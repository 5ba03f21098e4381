using ImpulseDenoise.Reporting;

namespace ImpulseDenoise.Tests.Reporting;

public sealed class NextStepsTests
{
    private const string Start = "Import-Csv review.csv | Repair-Image -IncludeSuspected ";

    [Theory]
    [InlineData("/in/x/a.png", "/in/x/a.png", "-InPlace -Backup")]
    [InlineData("/in/x/a.png", "/out/x/a.png", "-SourceRoot '/in' -Destination '/out' -Force")]
    [InlineData("/in/x/a.png", "/in/out/x/a.png", "-SourceRoot '/in' -Destination '/in/out' -Force")]
    [InlineData("/in/a.png", "/out/a.tif", "-SourceRoot '/in' -Destination '/out' -Format Tiff -Force")]
    [InlineData("/in/a.png", "/out/b.png", "-Destination '/out/b.png' -Force")]
    [InlineData(@"C:\x\a.png", @"D:\x\a.png", @"-SourceRoot 'C:\' -Destination 'D:\' -Force")]
    [InlineData("/Bob's $in/a.png", "/Bob’s/a.png", "-SourceRoot '/Bob''s $in' -Destination '/Bob’’s' -Force")]
    [InlineData("/in/a.png", "/$a\n/a.png", "-SourceRoot '/in' -Destination \"/`$a$([char]0x000A)\" -Force")]
    [InlineData("/in/x/a.png", "", "-SourceRoot '/in/x' -Destination clean")]
    public void A_proposed_repair_goes_where_its_run_would_have_put_it(string path, string destination, string parameters)
    {
        var steps = new NextSteps([InDoubt(path, destination)]);

        Assert.Equal([Start + parameters], steps.Repairing);
        Assert.Empty(steps.Undoing);
    }

    [Fact]
    public void Files_of_several_folders_that_went_into_one_do_so_again()
    {
        var steps = new NextSteps([InDoubt("/x/a.png", "/out/a.png"), InDoubt("/y/b.png", "/out/b.png")]);

        Assert.Equal([Start + "-Destination '/out' -Force"], steps.Repairing);
    }

    [Fact]
    public void Runs_of_two_kinds_get_a_command_each_for_their_own_files()
    {
        RepairRow[] rows = [InDoubt("/x/a.png", "/x/a.png") with { Log = "/run.csv" }, InDoubt("/y/b.png", "/out/b.png")];

        var steps = new NextSteps(rows);

        Assert.Equal([1, 2], rows.Select(steps.GroupOf));
        Assert.Collection(
            steps.Repairing,
            command => Assert.Matches("Group -eq 1 .*-InPlace -Backup -LogPath '/run.csv'$", command),
            command => Assert.Matches("Group -eq 2 .*-Destination '/out' -Force$", command));
    }

    private static RepairRow InDoubt(string path, string destination) => new(new Fields(name => name switch
    {
        "Path" => path,
        "Destination" => destination,
        "Status" => "Unchanged",
        "Suspected" => "Speckle",
        _ => null,
    }));
}
