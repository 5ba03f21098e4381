using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ImpulseDenoise.Storage;

/// <summary>Tells when two paths are one file.</summary>
internal static class RealPath
{
    /// <summary>Compares full paths, minding case where their folders do.</summary>
    public static StringComparer Comparer { get; } = new PathComparer();

    /// <summary>The full path with every link, junction, mount point and mapped drive followed. The file need not exist.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Of(string path)
    {
        path = Path.GetFullPath(path);
        if (Host.IsWindows)
        {
            return AskWindows(path);
        }

#if NET
        return FollowLinks(path);
#else
        return path;
#endif
    }

    /// <summary>The part of <paramref name="path"/> below <paramref name="folder"/>, or null if it is not below it.</summary>
    public static string? Below(string folder, string path)
    {
        string prefix = folder.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;
        bool below = path.Length > prefix.Length && Comparer.Equals(path.Substring(0, prefix.Length), prefix);
        return below ? path.Substring(prefix.Length) : null;
    }

    // Windows names the deepest part that exists. Reading links one by one would go wrong at shares and at volumes mounted in folders.
    private static string AskWindows(string path)
    {
        if (FinalName(path) is string name)
        {
            return LongPath.Ordinary(name);
        }

        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        return Path.Combine(AskWindows(parent), Path.GetFileName(path));
    }

    private static string? FinalName(string path)
    {
        // Asking for no access neither disturbs a program that holds the file nor fetches it from the cloud.
        const int NoAccess = 0, FoldersToo = 0x02000000, UsualLength = 512;
        const FileShare Everything = FileShare.ReadWrite | FileShare.Delete;
        using SafeFileHandle file = CreateFile(LongPath.Of(path), NoAccess, Everything, 0, FileMode.Open, FoldersToo, 0);
        if (file.IsInvalid)
        {
            return null;
        }

        var name = new char[UsualLength];
        int length = GetFinalPathNameByHandle(file, name, name.Length, 0);
        if (length > name.Length)
        {
            name = new char[length];
            length = GetFinalPathNameByHandle(file, name, name.Length, 0);
        }

        // Some RAM disks and virtual drives cannot say.
        return length > 0 && length < name.Length ? new(name, 0, length) : null;
    }

#if NET
    // One name at a time, as the kernel does: a ".." in a link's target leaves the folder that the link is really in.
    private static string FollowLinks(string path)
    {
        const int LinuxLinkLimit = 40;
        var ahead = new Stack<string>(Enumerable.Reverse(path.Split('/')));
        string reached = "/";
        int links = 0;
        while (ahead.TryPop(out string? name))
        {
            string next = Path.GetFullPath(Path.Join(reached, name));
            if (name is "" or "." or ".." || new FileInfo(next).LinkTarget is not string target)
            {
                reached = next;
                continue;
            }

            if (++links > LinuxLinkLimit)
            {
                throw new IOException($"The symbolic links in '{path}' form a loop.");
            }

            reached = Path.IsPathRooted(target) ? "/" : reached;
            Array.ForEach([.. Enumerable.Reverse(target.Split('/'))], ahead.Push);
        }

        return reached;
    }
#endif

    [DllImport("kernel32", EntryPoint = "CreateFileW", CharSet = CharSet.Unicode)]
    private static extern SafeFileHandle CreateFile(
        string path, int access, FileShare share, nint security, FileMode mode, int flags, nint template);

    [DllImport("kernel32", EntryPoint = "GetFinalPathNameByHandleW", CharSet = CharSet.Unicode)]
    private static extern int GetFinalPathNameByHandle(SafeFileHandle file, [Out] char[] name, int length, int flags);
}
