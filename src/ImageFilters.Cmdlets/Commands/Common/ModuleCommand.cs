namespace ImageFilters.Cmdlets;

/// <summary>What every command shares: Ctrl+C, errors that cost one file, and paths resolved against the PowerShell location.</summary>
public abstract class ModuleCommand : PSCmdlet, IDisposable
{
    // Never disposed: it has no timer, and abandoned background work may still read its token.
    private readonly CancellationTokenSource stop = new();

    private protected CancellationToken Cancellation => stop.Token;

    private protected ParallelOptions Parallel => new() { CancellationToken = stop.Token };

    public void Dispose()
    {
        Close();
        stop.Cancel();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => stop.Cancel();

    /// <summary>Runs however the pipeline ends. It can write nothing.</summary>
    private protected virtual void Close()
    {
    }

    /// <summary>Runs work on one file. If it fails, that file gets a non-terminating error and the result is the default.</summary>
    private protected T? Attempt<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            WriteError(Errors.ForFile(error, path));
            return default;
        }
    }

    /// <summary>Runs work that Ctrl+C may cancel, and then ends the pipeline as PowerShell expects.</summary>
    private protected void Stoppable(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
    }

    /// <summary>Stops the command before any work.</summary>
    private protected void RefuseParameter(string message, object? value) => ThrowTerminatingError(Errors.ForParameter(message, value));

    /// <summary>Waits for background work. Ctrl+C ends the wait even where a library does not look at the token.</summary>
    private protected T Await<T>(Task<T> work) => Background.Await(work, stop.Token);

    /// <summary>The full file system path, with no wildcard expanded.</summary>
    private protected string ResolveLiteral(string path)
    {
        try
        {
            string resolved = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            return provider.Name == "FileSystem" && path.Length > 0
                ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(resolved))
                : throw new CommandException(CommandFault.PathNotFound, "It is not a path in the file system.");
        }
        catch (Exception error)
            when (error is SessionStateException or ProviderInvocationException or ArgumentException or NotSupportedException)
        {
            throw new CommandException(CommandFault.PathNotFound, error.Message, error);
        }
    }

    private protected string ResolveParameter(string path, string parameter)
    {
        try
        {
            return ResolveLiteral(path);
        }
        catch (CommandException error)
        {
            RefuseParameter($"-{parameter} {Errors.About(path, error.Message)}", path);
            throw;
        }
    }
}
