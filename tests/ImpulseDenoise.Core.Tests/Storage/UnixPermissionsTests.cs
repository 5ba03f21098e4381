using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using ImpulseDenoise.Storage;
using ImpulseDenoise.Tests.Support;

namespace ImpulseDenoise.Tests.Storage;

/// <summary>Judged by the system's own tools.</summary>
[SupportedOSPlatform("linux")]
public sealed class UnixPermissionsTests : IDisposable
{
    private const int Stranger = 4001, Team = 4002;

    private readonly ScratchFolder _folder = new();

    public UnixPermissionsTests() => Skip.IfNot(OperatingSystem.IsLinux(), "These are the permissions of Linux.");

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("600", "600")]
    [InlineData("400", "600")]
    [InlineData("640", "640")]
    [InlineData("755", "644")]
    public void An_output_is_no_wider_than_its_source_even_while_it_is_written(string source, string expected)
    {
        // So that the umask has no say.
        Run($"echo > in; chmod {source} in; setfacl -d -m u::rwx,g::rwx,o::rwx .");
        string meanwhile = null;

        AtomicFile.Write(_folder["out"], overwrite: false, _ => meanwhile = Run("stat -c %a .*partial"), _folder["in"]);
        AtomicFile.Copy(_folder["in"], _folder["copy"], overwrite: false);

        Assert.Equal([expected, expected, expected], [meanwhile, Run("stat -c %a out"), Run("stat -c %a copy")]);
    }

    [SkippableTheory]
    [InlineData("660")]
    [InlineData("666")]
    public void An_output_is_no_wider_than_its_folder_makes_files(string source)
    {
        Run($"echo > in; chmod {source} in; setfacl -d -m u::rwx,g::-,o::- .");

        AtomicFile.Copy(_folder["in"], _folder["out"], overwrite: false);

        Assert.Equal("600", Run("stat -c %a out"));
    }

    [SkippableTheory]
    [InlineData("600", "644", "600")]
    [InlineData("644", "600", "600")]
    [InlineData("644", "666", "644")]
    public void An_overwritten_output_is_no_wider_than_it_was_or_than_its_source(string source, string before, string after)
    {
        Run($"echo > in; echo > out; chmod {source} in; chmod {before} out");

        AtomicFile.Copy(_folder["in"], _folder["out"], overwrite: true);

        Assert.Equal(after, Run("stat -c %a out"));
    }

    [SkippableTheory]
    [InlineData("chmod 640 in")]
    [InlineData("chmod 644 in; setfacl -m u:4003:- in")]
    [InlineData("chmod 600 in; setfacl -m u:4003:r in")]
    public void A_default_ACL_admits_nobody_to_an_output_a_backup_or_a_replaced_file(string restrict)
    {
        string acl = Run($"echo > in; {restrict}; setfacl -d -m u:{Stranger}:rw,o::r .; getfacl -cn in");

        AtomicFile.Copy(_folder["in"], _folder["out"], overwrite: false);
        AtomicFile.Copy(_folder["in"], _folder["in.bak"], overwrite: false, keepPermissions: true);
        AtomicFile.Write(_folder["in"], overwrite: true, stream => stream.WriteByte(1));

        Assert.All(["out", "in.bak", "in"], name => Assert.Equal(acl, Run($"getfacl -cn {name}")));
    }

    [SkippableFact]
    public void The_output_of_a_public_source_is_shared_as_its_folder_says()
    {
        Run($"echo > in; chmod 644 in; setfacl -d -m u:{Stranger}:r,o::- .");

        AtomicFile.Copy(_folder["in"], _folder["out"], overwrite: false);

        Assert.Contains($"user:{Stranger}:r--", Run("getfacl -cn out").Split('\n'));
    }

    [SkippableFact]
    public void A_replaced_file_and_its_backup_keep_their_extended_attributes()
    {
        Run("echo > in; setfattr -n user.tag -v kept in; setfattr -n user.empty in; chmod 444 in");

        AtomicFile.Copy(_folder["in"], _folder["in.bak"], overwrite: false, keepPermissions: true);
        AtomicFile.Write(_folder["in"], overwrite: true, stream => stream.WriteByte(1));

        Assert.All(["in", "in.bak"], name => Assert.EndsWith("user.empty=\"\"\nuser.tag=\"kept\"", Run($"getfattr -d {name}")));
    }

    [SkippableFact]
    public void Root_keeps_the_owner_of_a_replaced_file_and_the_group_of_a_private_source()
    {
        Skip.IfNot(Environment.IsPrivilegedProcess, "Only root can make files for others.");
        Run($"echo > in; chown {Stranger}:{Team} in; chmod 640 in");

        AtomicFile.Copy(_folder["in"], _folder["out"], overwrite: false);
        AtomicFile.Write(_folder["in"], overwrite: true, stream => stream.WriteByte(1));

        Assert.Equal($"{Stranger}:{Team} 640", Run("stat -c '%u:%g %a' in"));
        Assert.Equal($"0:{Team}", Run("stat -c %u:%g out"));
    }

    [SkippableTheory]
    [InlineData("chmod 660 in", "user::rw- group::--- other::---")]
    [InlineData("chmod 664 in", "user::rw- group::r-- other::r--")]
    [InlineData("chmod 640 in; setfacl -m u:4003:rw in", "user::rw- user:4003:rw- group::--- mask::rw- other::---")]
    public void A_group_that_cannot_be_kept_does_not_pass_its_rights_to_another(string restrict, string expected)
    {
        Skip.IfNot(Environment.IsPrivilegedProcess, "Only root can make files for others.");
        Run($"chmod 777 .; echo > in; chown {Stranger}:{Team} in; {restrict}");
        string path = _folder["in"];
        void Replace() => AtomicFile.Write(path, overwrite: true, stream => stream.WriteByte(1));

        // Loads the code first, from folders that the other user may not be able to read.
        Replace();
        _ = ActOnFilesAs(Stranger);
        try
        {
            Replace();
        }
        finally
        {
            _ = ActOnFilesAs(0);
        }

        Assert.Equal(expected, Run("getfacl -cn in").Replace('\n', ' '));
    }

    /// <summary>For this thread only.</summary>
    [DllImport("libc", EntryPoint = "setfsuid")]
    private static extern int ActOnFilesAs(int user);

    private string Run(string script)
    {
        const int NotFound = 127;
        var start = new ProcessStartInfo("sh", ["-ec", script])
        {
            WorkingDirectory = _folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process shell = Process.Start(start);
        string output = shell.StandardOutput.ReadToEnd(), error = shell.StandardError.ReadToEnd();
        shell.WaitForExit();
        Skip.If(shell.ExitCode == NotFound || error.Contains("not supported"), $"The acl and attr tools do not work here: {error}");
        Assert.True(shell.ExitCode == 0, error);
        return output.Trim();
    }
}
