using ImpulseDenoise.Storage;

namespace ImpulseDenoise.Logging;

/// <summary>
/// Keeps a second run from writing to a log. It is a file of its own, because on Linux and macOS a lock on the log would shut out its
/// readers too. The system lets go of it when a run is killed.
/// </summary>
internal static class LogLock
{
    private const string Suffix = ".impulsedenoise-lock";

    public static string Of(string log) => Path.Combine(Path.GetDirectoryName(log)!, $".{Path.GetFileName(log)}{Suffix}");

    /// <exception cref="Failure">Another run has it.</exception>
    public static FileStream Take(string log)
    {
        string path = LongPath.Of(Of(RealPath.Of(log)));
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 1, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new Failure(ErrorId.LogInUse, "Another command is writing to it. Wait for that to end, or name another log.", error);
        }
    }
}
