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

    /// <exception cref="Failure">A different backup is in the way.</exception>
    public static void CheckRoomFor(string path)
    {
        // An identical one is what an interrupted run leaves; any other may be the true original.
        if (File.Exists(Of(path)) && !Checksum.HaveSameBytes(path, Of(path)))
        {
            string cause = $"Left as it is: the backup '{Of(path)}' already exists and differs. "
                + "Put it back with Undo-ImageRepair, or move it away.";
            throw new Failure(ErrorId.BackupExists, cause);
        }
    }

    /// <summary>Copies a file that passed <see cref="CheckRoomFor"/>, and notes on the copy what its repair is.</summary>
    public static void Make(string path, string originalChecksum, string repairChecksum)
    {
        if (!File.Exists(Of(path)))
        {
            AtomicFile.Copy(path, Of(path), overwrite: false, keepPermissions: true);
        }

        // Later releases read this note, so its form may not change.
        FileNote.TryWrite(Of(path), $"{originalChecksum} {repairChecksum}");
    }

    /// <summary>The checksums that <see cref="Make"/> noted, if the backup still has them.</summary>
    public static (string Original, string Repair)? ChecksumsOn(string backup) =>
        FileNote.Read(backup)?.Split(' ') is [string original, string repair] && Checksum.IsWellFormed(repair) ? (original, repair) : null;
}
