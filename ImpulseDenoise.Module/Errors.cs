using ImpulseDenoise.Codecs;
using ImpulseDenoise.Reporting;

namespace ImpulseDenoise;

/// <summary>The first part of every FullyQualifiedErrorId. Scripts match on these names, so none may change.</summary>
internal enum ErrorId
{
    PathNotFound,
    NotAnImage,
    CorruptImage,
    UnsupportedImage,
    LimitExceeded,
    AccessDenied,
    ReadFailed,
    WriteFailed,
    OutOfMemory,
    InvalidInput,
    InvalidParameter,
    DestinationExists,
    DestinationConflict,
    BackupExists,
    WouldLoseData,
    ReferenceNotFound,
    UnexpectedError,
    OriginalNotFound,
    EditedSinceRepair,
    LogInUse,
}

/// <summary>A failure that already knows its id.</summary>
internal sealed class Failure(ErrorId id, string cause, Exception? inner = null) : Exception(cause, inner)
{
    public ErrorId Id { get; } = id;

    /// <summary>Whether one command gives this message only the first time, as it would be the same for many inputs.</summary>
    public bool IsReportedOnce { get; init; }
}

/// <summary>The one place where error records are made.</summary>
internal static class Errors
{
    // What UTF-8 makes of an accented letter in the code page that a spreadsheet saves by default.
    private const char UndecodedLetter = '\uFFFD';

    /// <summary>The message names the subject, usually a path, and then the cause.</summary>
    public static ErrorRecord Record(Exception cause, string? subject)
    {
        ErrorId id = IdOf(cause);
        string reason = Describe(cause);
        if (id is ErrorId.PathNotFound or ErrorId.OriginalNotFound && subject?.Contains(UndecodedLetter) == true)
        {
            reason += " The name has letters that could not be decoded. Save the list as UTF-8, or give Import-Csv its -Encoding.";
        }

        string message = PlainText.Of(subject is null ? reason : $"'{subject}': {reason}");
        Exception error = id is ErrorId.InvalidInput or ErrorId.InvalidParameter
            ? new ArgumentException(message, cause)
            : new IOException(message, cause);
        return new(error, id.ToString(), CategoryOf(id), subject);
    }

    /// <summary>
    /// Does work on any thread, and returns what the pipeline's thread must then do: the work's own ending, or reporting its failure.
    /// Writes stay out of the work, so that exceptions which stop the pipeline are never taken for a bad file.
    /// </summary>
    public static Action Attempt(Func<Action> work, Action<Exception> fail, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            return work();
        }
        catch (Exception cause)
        {
            return () => fail(cause);
        }
    }

    /// <summary>Runs work on a file other than the input, so that a failure names that file too.</summary>
    public static T About<T>(string role, string path, Func<T> work, ErrorId ioFailure = ErrorId.ReadFailed)
    {
        try
        {
            return work();
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            ErrorId id = cause is ImageFileException or UnauthorizedAccessException ? IdOf(cause) : ioFailure;
            throw new Failure(id, $"{role} '{path}': {cause.Message}", cause);
        }
    }

    public static T Writing<T>(string path, Func<T> write) => About("Cannot write", path, write, ErrorId.WriteFailed);

    /// <summary>The cause in a sentence. The system's own words are replaced where they would only puzzle.</summary>
    public static string Describe(Exception cause) => cause switch
    {
        FileNotFoundException or DirectoryNotFoundException => "The path does not exist.",
        OutOfMemoryException => "There is not enough memory for this file. Try a lower -ThrottleLimit.",
        _ when IdOf(cause) == ErrorId.UnexpectedError => $"A fault in ImpulseDenoise stopped the work; please report it. {cause.Message}",
        _ => cause.Message,
    };

    public static ErrorId IdOf(Exception cause) => cause switch
    {
        Failure failure => failure.Id,
        ImageFileException { Fault: ImageFault.NotAnImage } => ErrorId.NotAnImage,
        ImageFileException { Fault: ImageFault.CorruptImage } => ErrorId.CorruptImage,
        ImageFileException { Fault: ImageFault.LimitExceeded } => ErrorId.LimitExceeded,
        ImageFileException => ErrorId.UnsupportedImage,
        FileNotFoundException or DirectoryNotFoundException => ErrorId.PathNotFound,
        UnauthorizedAccessException => ErrorId.AccessDenied,
        IOException => ErrorId.ReadFailed,
        OutOfMemoryException => ErrorId.OutOfMemory,
        ArgumentException or FormatException => ErrorId.InvalidInput,
        _ => ErrorId.UnexpectedError,
    };

    private static ErrorCategory CategoryOf(ErrorId id) => id switch
    {
        ErrorId.PathNotFound or ErrorId.ReferenceNotFound or ErrorId.OriginalNotFound => ErrorCategory.ObjectNotFound,
        ErrorId.NotAnImage or ErrorId.CorruptImage or ErrorId.UnsupportedImage or ErrorId.InvalidInput => ErrorCategory.InvalidData,
        ErrorId.LimitExceeded or ErrorId.OutOfMemory => ErrorCategory.LimitsExceeded,
        ErrorId.AccessDenied => ErrorCategory.PermissionDenied,
        ErrorId.LogInUse => ErrorCategory.ResourceBusy,
        ErrorId.ReadFailed => ErrorCategory.ReadError,
        ErrorId.WriteFailed or ErrorId.WouldLoseData or ErrorId.EditedSinceRepair => ErrorCategory.WriteError,
        ErrorId.InvalidParameter => ErrorCategory.InvalidArgument,
        ErrorId.DestinationExists or ErrorId.DestinationConflict or ErrorId.BackupExists => ErrorCategory.ResourceExists,
        _ => ErrorCategory.NotSpecified,
    };
}
