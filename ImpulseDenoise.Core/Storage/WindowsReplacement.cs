namespace ImpulseDenoise.Storage;

/// <summary>
/// Puts a new file in an old one's place on Windows, where ReplaceFile takes several steps and can stop after any of them. Given a
/// name to set the old file aside under, it never deletes it; so after every failure the old file is in its place, or is put back.
/// </summary>
/// <param name="replaceFile"><see cref="File.Replace(string, string, string, bool)"/>.</param>
/// <param name="wait">Sleeps for so many milliseconds.</param>
internal sealed class WindowsReplacement(Action<string, string, string, bool> replaceFile, Action<int> wait)
{
    // Win32 errors that mean "someone has it open". Virus scanners and indexers open every new file for a moment.
    private const int SharingViolation = 32, LockViolation = 33, UnableToRemoveReplaced = 1175, UnableToMoveReplacement2 = 1177;
    private const int FirstWait = 30, LongestWait = 500;

    /// <summary>Short enough that the longer name still fits a file system's 255 letters.</summary>
    private const int LongestStem = 180;

    private const FileAttributes KeptAttributes = FileAttributes.Hidden | FileAttributes.System | FileAttributes.NotContentIndexed;

    /// <param name="replacement">The new file, which already has the permissions that it should end with.</param>
    /// <param name="path">The old file.</param>
    /// <param name="merge">Whether the new file takes over the old one's access list, named streams and identity.</param>
    public void Run(string replacement, string path, bool merge)
    {
        string aside = AsideName(path);

        // Merging needs the right to change permissions, which a share with Change permission withholds; some servers cannot merge at all.
        bool merged = merge && (Try(() => replaceFile(replacement, path, aside, false), path, aside)
            || Try(() => replaceFile(replacement, path, aside, true), path, aside));
        if (!merged)
        {
            Persist(() => Rename(replacement, path, aside), path, aside);
        }

        BestEffort(() => File.Delete(aside));
    }

    /// <summary>
    /// Tidies up after a kill within <see cref="Run"/>. An old file that was set aside is put back if its place is empty, and deleted if
    /// the new one is there. The two checksums are those of the old and the new file in either order, and no other file is touched.
    /// </summary>
    public static void Recover(string path, string oneChecksum, string otherChecksum) => BestEffort(() =>
    {
        path = LongPath.Of(RealPath.Of(path));
        string[] known = [oneChecksum, otherChecksum];
        foreach (string aside in Directory.GetFiles(Path.GetDirectoryName(path)!, $"{AsideStem(path)}*{AtomicFile.PartialSuffix}"))
        {
            string content = Checksum.OfFile(aside);
            if (known.Contains(content) && !File.Exists(path))
            {
                File.Move(aside, path);
            }
            else if (known.Contains(content) && known.Except([content]).Contains(Checksum.OfFile(path)))
            {
                File.Delete(aside);
            }
        }
    });

    private static string AsideStem(string path)
    {
        string name = Path.GetFileName(path);
        return $"{name.Substring(0, Math.Min(name.Length, LongestStem))}.original-";
    }

    // Never the same twice, so that an original which a power cut left aside is never overwritten or cleared away.
    private static string AsideName(string path)
    {
        string unique = Path.GetFileNameWithoutExtension(Path.GetRandomFileName());
        return LongPath.Of(Path.Combine(Path.GetDirectoryName(path)!, $"{AsideStem(path)}{unique}{AtomicFile.PartialSuffix}"));
    }

    private static void Rename(string replacement, string path, string aside)
    {
        BestEffort(() => File.SetCreationTimeUtc(replacement, File.GetCreationTimeUtc(path)));
        BestEffort(() => File.SetAttributes(replacement, File.GetAttributes(replacement) | (File.GetAttributes(path) & KeptAttributes)));
        File.Move(path, aside);
        File.Move(replacement, path);
    }

    private static void BestEffort(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // The content is safe either way.
        }
    }

    private static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException or PlatformNotSupportedException;

    private static bool IsBusy(Exception error) =>
        (ushort)error.HResult is SharingViolation or LockViolation or (>= UnableToRemoveReplaced and <= UnableToMoveReplacement2);

    private static void PutBack(string path, string aside)
    {
        try
        {
            File.Move(aside, path);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new IOException($"The file could not be replaced, and its original is now '{aside}'. {error.Message}", error);
        }
    }

    /// <summary>False if this way does not work here and nothing has changed, so that another may be tried.</summary>
    private bool Try(Action swap, string path, string aside)
    {
        try
        {
            Persist(swap, path, aside);
            return true;
        }
        catch (Exception error) when (IsRefusal(error) && !IsBusy(error) && !File.Exists(aside))
        {
            return false;
        }
    }

    private void Persist(Action swap, string path, string aside)
    {
        for (int pause = FirstWait; ; pause *= 2)
        {
            try
            {
                swap();
                return;
            }
            catch (Exception error) when (IsRefusal(error))
            {
                if (File.Exists(aside))
                {
                    PutBack(path, aside);
                }

                if (!IsBusy(error) || pause > LongestWait)
                {
                    throw;
                }
            }

            wait(pause);
        }
    }
}
