using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Batch;

/// <summary>The copies that -Backup keeps beside the files that it replaces.</summary>
internal static class Backups
{
    private const string Suffix = ".bak";

    public static string Of(string path) => path + Suffix;

    public static bool IsOne(string path) => path.EndsWith(Suffix, StringComparison.OrdinalIgnoreCase);

    /// <summary>The file that a backup is a copy of.</summary>
    public static string FileOf(string backup) => backup.Substring(0, backup.Length - Suffix.Length);

    public static void Make(string path)
    {
        string backup = Of(path);
        if (!File.Exists(backup))
        {
            AtomicFile.Copy(path, backup, overwrite: false, keepPermissions: true);
        }
        else if (!Checksum.HaveSameBytes(path, backup))
        {
            // An identical one is what an interrupted run leaves; any other may be the true original.
            string cause = $"Left as it is: the backup '{backup}' already exists and differs. Move it away first.";
            throw new Failure(ErrorId.BackupExists, cause);
        }
    }
}
