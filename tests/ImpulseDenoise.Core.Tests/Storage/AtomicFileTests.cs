using System.Runtime.Versioning;
using ImpulseDenoise.Storage;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Storage;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Target => _folder["target"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        File.WriteAllBytes(Target, [1]);

        Assert.Throws<IOException>(() => AtomicFile.Write(Target, overwrite: true, stream =>
        {
            stream.WriteByte(2);
            throw new IOException("No space left on device");
        }));

        Assert.Equal([1], File.ReadAllBytes(Target));
        Assert.Single(_folder.Names);
    }

    [Fact]
    public void A_file_that_appears_during_the_write_is_not_overwritten()
    {
        Assert.Throws<IOException>(() => AtomicFile.Write(Target, overwrite: false, _ => File.WriteAllBytes(Target, [1])));

        Assert.Equal([1], File.ReadAllBytes(Target));
    }

    [Fact]
    public void What_a_killed_run_left_is_cleared_by_the_next()
    {
        string partial = null;
        AtomicFile.Write(Target, overwrite: false, stream => partial = ((FileStream)stream).Name);
        File.Move(Target, partial);

        AtomicFile.Write(Target, overwrite: false, stream => stream.WriteByte(3));

        Assert.Equal("target", Assert.Single(_folder.Names));
    }

    [Fact]
    public void A_second_writer_fails_and_does_not_disturb_the_first()
    {
        AtomicFile.Write(Target, overwrite: false, stream =>
        {
            stream.WriteByte(1);
            Assert.Throws<IOException>(() => AtomicFile.Write(Target, overwrite: false, second => second.WriteByte(2)));
        });

        Assert.Equal([1], File.ReadAllBytes(Target));
    }

    [Fact]
    public void A_staged_file_changes_nothing_and_keeps_other_writers_out_until_it_is_committed()
    {
        File.WriteAllBytes(Target, [1]);

        using StagedFile staged = AtomicFile.Stage(Target, overwrite: true, stream => stream.WriteByte(2));
        Assert.Throws<IOException>(() => AtomicFile.Write(Target, overwrite: true, second => second.WriteByte(3)));
        Assert.Equal([1], File.ReadAllBytes(Target));

        staged.Commit();
        Assert.Equal([2], File.ReadAllBytes(Target));
        Assert.Single(_folder.Names);
    }

    [Fact]
    public void A_staged_file_that_is_given_up_leaves_nothing_and_cannot_be_committed()
    {
        StagedFile staged = AtomicFile.Stage(Target, overwrite: false, stream => stream.WriteByte(2));

        staged.Dispose();
        staged.Dispose();

        Assert.Throws<ObjectDisposedException>(staged.Commit);
        Assert.Empty(_folder.Names);
    }

    [Fact]
    public void A_file_takes_the_date_that_is_asked_for_and_a_copy_that_of_its_source()
    {
        var date = new DateTime(2001, 2, 3, 4, 5, 6, DateTimeKind.Utc);

        AtomicFile.Write(_folder.Add("target"), overwrite: true, stream => stream.WriteByte(1), modifiedUtc: date);
        AtomicFile.Copy(Target, _folder["copy"], overwrite: false);

        Assert.Equal(date, File.GetLastWriteTimeUtc(Target));
        Assert.Equal(date, File.GetLastWriteTimeUtc(_folder["copy"]));
    }

    [Fact]
    public void The_longest_name_in_a_deep_folder_can_be_written_and_replaced()
    {
        string path = _folder[Path.Combine(new string('d', 200), new string('n', 255))];

        AtomicFile.Write(path, overwrite: false, stream => stream.WriteByte(1));
        AtomicFile.Write(path, overwrite: true, stream => stream.WriteByte(2));

        Assert.Equal([2], File.ReadAllBytes(Assert.Single(Directory.GetFiles(Path.GetDirectoryName(path)))));
    }

    [SkippableFact]
    [UnsupportedOSPlatform("windows")]
    public void Replacing_through_a_link_keeps_the_link_and_the_mode()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no Unix modes.");
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.GroupRead;
        File.WriteAllBytes(Target, [1]);
        File.SetUnixFileMode(Target, Mode);
        string link = File.CreateSymbolicLink(Target + "-link", Target).FullName;

        AtomicFile.Write(link, overwrite: true, stream => stream.WriteByte(2));

        Assert.Equal([2], File.ReadAllBytes(Target));
        Assert.Equal(Mode, File.GetUnixFileMode(Target));
        Assert.Equal(Target, new FileInfo(link).LinkTarget);
    }
}
