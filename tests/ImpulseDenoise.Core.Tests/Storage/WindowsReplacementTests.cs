using ImpulseDenoise.Storage;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Storage;

/// <summary>A stand-in for ReplaceFile fails in each way that Microsoft documents, leaving the files as documented.</summary>
public sealed class WindowsReplacementTests : IDisposable
{
    private const int SharingViolation = 32, NotSupported = 50, InvalidParameter = 87;
    private const int UnableToRemoveReplaced = 1175, UnableToMoveReplacement = 1176, UnableToMoveReplacement2 = 1177;

    private readonly ScratchFolder _folder = new();
    private int _waited;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(SharingViolation)]
    [InlineData(UnableToRemoveReplaced)]
    [InlineData(UnableToMoveReplacement)]
    [InlineData(UnableToMoveReplacement2)]
    public void A_lasting_failure_leaves_the_original_under_its_name(int code)
    {
        Assert.Throws<IOException>(() => Replace((_, path, aside, _) => Fail(code, path, aside)));

        Assert.Equal(["new", "scan"], _folder.Names);
        Assert.Equal("original", File.ReadAllText(_folder["scan"]));
        Assert.InRange(_waited, 500, 1500);
    }

    [Theory]
    [InlineData(SharingViolation)]
    [InlineData(UnableToRemoveReplaced)]
    [InlineData(UnableToMoveReplacement)]
    [InlineData(UnableToMoveReplacement2)]
    public void A_passing_failure_is_waited_out(int code)
    {
        Replace((replacement, path, aside, _) =>
        {
            if (_waited == 0)
            {
                Fail(code, path, aside);
            }

            File.Replace(replacement, path, aside);
        });

        AssertReplaced();
    }

    [Fact]
    public void Without_the_right_to_change_permissions_the_rest_is_still_merged()
    {
        bool merged = false;

        Replace((replacement, path, aside, ignoreMergeErrors) =>
        {
            merged = ignoreMergeErrors ? true : throw new UnauthorizedAccessException();
            File.Replace(replacement, path, aside);
        });

        Assert.True(merged);
        AssertReplaced();
    }

    [Theory]
    [InlineData(NotSupported)]
    [InlineData(InvalidParameter)]
    public void Where_nothing_can_be_merged_the_files_are_renamed(int code)
    {
        Replace((_, path, aside, _) => Fail(code, path, aside));

        AssertReplaced();
    }

    [Fact]
    public void A_rename_that_fails_halfway_is_undone()
    {
        Assert.Throws<FileNotFoundException>(() => Replace((replacement, _, _, _) =>
        {
            File.Delete(replacement);
            throw new UnauthorizedAccessException();
        }));

        Assert.Equal(["scan"], _folder.Names);
        Assert.Equal("original", File.ReadAllText(_folder["scan"]));
    }

    [Theory]
    [InlineData(null, "original", "original", 1)]
    [InlineData("repair", "original", "repair", 1)]
    [InlineData("later work", "original", "later work", 2)]
    [InlineData("repair", "an older original", "repair", 2)]
    public void What_a_kill_left_aside_is_put_back_or_cleared_if_it_is_known(string? present, string aside, string expected, int files)
    {
        _folder.Add($"scan.original-abc{AtomicFile.PartialSuffix}", aside);
        string path = present is null ? _folder["scan"] : _folder.Add("scan", present);

        WindowsReplacement.Recover(path, Checksum.Of("repair"u8.ToArray()), Checksum.Of("original"u8.ToArray()));

        Assert.Equal(expected, File.ReadAllText(path));
        Assert.Equal(files, Directory.GetFiles(_folder[""]).Length);
    }

    [Fact]
    public void An_original_that_cannot_be_put_back_is_kept_and_named()
    {
        string kept = null;

        IOException error = Assert.Throws<IOException>(() => Replace((_, path, aside, _) =>
        {
            File.Move(path, kept = aside);
            File.WriteAllText(path, "another program's");
            throw Win32(UnableToMoveReplacement2);
        }));

        Assert.Contains(kept, error.Message);
        Assert.Equal("original", File.ReadAllText(kept));
    }

    private static IOException Win32(int code) => new("Windows refused.", unchecked((int)0x80070000) | code);

    private static void Fail(int code, string path, string aside)
    {
        if (code == UnableToMoveReplacement2)
        {
            File.Move(path, aside);
        }

        throw Win32(code);
    }

    private void Replace(Action<string, string, string, bool> replaceFile) => new WindowsReplacement(replaceFile, pause => _waited += pause)
        .Run(_folder.Add("new", "repair"), _folder.Add("scan", "original"), merge: true);

    private void AssertReplaced()
    {
        Assert.Equal(["scan"], _folder.Names);
        Assert.Equal("repair", File.ReadAllText(_folder["scan"]));
    }
}
