namespace ImageFilters.Cmdlets;

/// <summary>The error ids that <see cref="ImageFault"/> does not cover.</summary>
internal enum CommandFault
{
    InvalidParameter,
    InvalidInput,
    RemoteImage,
    PathNotFound,
    AccessDenied,
    ReadFailed,
    OutOfMemory,
    InvalidTarget,
    TargetExists,
    TargetCollision,
    PagesMissing,
    SourceChanged,
    WriteFailed,
    ReferenceNotFound,
    ReferenceUnreadable,
    DamagedModel,
    InternalError,
    RecognitionFailed,
}

internal sealed class CommandException(CommandFault fault, string message, Exception? innerException = null)
    : Exception(message, innerException)
{
    public CommandFault Fault { get; } = fault;
}

/// <summary>The one place where an exception becomes an error record, with its id and category.</summary>
internal static class Errors
{
    /// <summary>What Windows says of a name that no file can have, such as one with a * in it.</summary>
    private const int InvalidName = unchecked((int)0x8007007B);

    /// <summary>True for what one file can cause, as against a stopped pipeline.</summary>
    public static bool IsAboutFile(Exception error) =>
        error is ImageException or CommandException or IOException or UnauthorizedAccessException or OutOfMemoryException || IsBug(error);

    public static ErrorRecord ForFile(Exception error, string path)
    {
        (Enum id, string cause) = Explain(error);
        Exception named = id is ImageFault fault
            ? new ImageException(fault, About(path, cause), error)
            : new IOException(About(path, cause), error);
        return new ErrorRecord(named, id.ToString(), CategoryOf(id), path);
    }

    public static Failure Describe(Exception error)
    {
        (Enum id, string cause) = Explain(error);
        return new Failure(id.ToString(), cause);
    }

    /// <summary>The same error, with a sentence after its cause.</summary>
    public static Exception Adding(Exception error, string sentence) => Explain(error) switch
    {
        (ImageFault fault, var cause) => new ImageException(fault, $"{cause} {sentence}", error),
        var (id, cause) => new CommandException((CommandFault)id, $"{cause} {sentence}", error),
    };

    public static ErrorRecord ForParameter(string message, object? value) =>
        new(new ArgumentException(message), nameof(CommandFault.InvalidParameter), ErrorCategory.InvalidArgument, value);

    public static string NameOf(RasterImage image) => (image.Origin as SourceOrigin)?.Label ?? image.Name;

    public static string About(string path, string message) => $"'{path}': {message}";

    /// <summary>A fault of ours that one file has brought out. It is never blamed on the file, and the batch goes on.</summary>
    private static bool IsBug(Exception error) => error is AggregateException { InnerException: { } inner }
        ? IsAboutFile(inner)
        : Faults.IsSlip(error) && error is not IContainsErrorRecord;

    private static (Enum Id, string Cause) Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        ImageException image => (image.Fault, error.Message),
        CommandException command => (command.Fault, error.Message),
        FileNotFoundException or DirectoryNotFoundException or IOException { HResult: InvalidName } =>
            (CommandFault.PathNotFound, "It does not exist."),
        UnauthorizedAccessException => (CommandFault.AccessDenied, "Access to it is denied."),
        OutOfMemoryException => (CommandFault.OutOfMemory, "There is not enough memory for it."),
        IOException => (CommandFault.ReadFailed, $"It cannot be read: {error.Message}"),
        _ => (CommandFault.InternalError, "A bug in ImageFilters has stopped the work on it. Please report this, with the file."),
    };

    private static ErrorCategory CategoryOf(Enum id) => id switch
    {
        ImageFault.UnsupportedFormat or ImageFault.UnsupportedFeature => ErrorCategory.NotImplemented,
        ImageFault.ImageTooLarge or ImageFault.MaxBytesExceeded => ErrorCategory.LimitsExceeded,
        ImageFault.FrameNotFound or CommandFault.PathNotFound or CommandFault.ReferenceNotFound => ErrorCategory.ObjectNotFound,
        CommandFault.InvalidInput or CommandFault.RemoteImage => ErrorCategory.InvalidType,
        CommandFault.AccessDenied => ErrorCategory.PermissionDenied,
        CommandFault.ReadFailed => ErrorCategory.ReadError,
        CommandFault.OutOfMemory => ErrorCategory.ResourceUnavailable,
        CommandFault.InvalidTarget => ErrorCategory.InvalidArgument,
        CommandFault.TargetExists or CommandFault.TargetCollision => ErrorCategory.ResourceExists,
        CommandFault.PagesMissing or CommandFault.SourceChanged => ErrorCategory.InvalidOperation,
        CommandFault.InternalError => ErrorCategory.NotSpecified,
        CommandFault.WriteFailed => ErrorCategory.WriteError,
        _ => ErrorCategory.InvalidData,
    };
}
