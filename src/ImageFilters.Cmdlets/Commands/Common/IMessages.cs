namespace ImageFilters.Cmdlets;

/// <summary>How reading and writing speak to the user. It is called on the pipeline's thread, and any call may throw to stop the run.</summary>
internal interface IMessages
{
    void Fail(string source, Exception error);

    void Warn(string source, string message);

    void Note(string source, string message);
}

internal static class Attempts
{
    /// <summary>Runs work on one source. If it fails, that source gets an error.</summary>
    public static bool Succeeds(this IMessages messages, string source, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            messages.Fail(source, error);
            return false;
        }
    }

    /// <summary>The result of work on one source; null if it has failed, and has had its error.</summary>
    public static T? Attempt<T>(this IMessages messages, string source, Func<T?> work)
        where T : class
    {
        T? result = null;
        messages.Succeeds(source, () => result = work());
        return result;
    }
}
