namespace ImageFilters.Cmdlets;

/// <summary>One file on its way to the disk.</summary>
internal sealed record WriteJob(string Source, string Target, string RealTarget, bool Replace, ImageOrigin? TimesFrom, WriteRequest Request)
{
    public Task<bool> Work { get; set; } = Task.FromResult(false);

    /// <summary>Set once the file is in place, or its failure has been reported and the pipeline has gone on.</summary>
    public TaskCompletionSource Settled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// Encodes and writes behind the pipeline. Files take their places in order, and none does past a failure that has not been reported,
/// so -ErrorAction Stop stops exactly where it would without the queue.
/// </summary>
internal sealed class WriteQueue : IDisposable
{
    private readonly Queue<WriteJob> jobs = new();
    private readonly HashSet<string> sweptFolders = [];
    private readonly CancellationTokenSource abort;

    /// <summary>Counts the queue itself and each job that has a temporary file.</summary>
    private readonly CountdownEvent onDisk = new(1);

    private Task previous = Task.CompletedTask;

    public WriteQueue(CancellationToken stop) => abort = CancellationTokenSource.CreateLinkedTokenSource(stop);

    public CancellationToken Cancellation => abort.Token;

    public void Add(WriteJob job, ImageFormat format, IReadOnlyList<RasterImage> pages)
    {
        string folder = Path.GetDirectoryName(job.RealTarget) ?? "";
        string? toSweep = sweptFolders.Add(folder) ? folder : null;
        Task turn = previous;
        job.Work = Task.Run(() => WriteAsync(job, ImageWriter.Encode(format, pages, job.Request), toSweep, turn), abort.Token);
        previous = job.Settled.Task;
        jobs.Enqueue(job);
    }

    /// <summary>The oldest job, if it has finished or more than <paramref name="allowed"/> are under way.</summary>
    public WriteJob? TakeDue(int allowed) => jobs.TryPeek(out WriteJob? job) && (job.Work.IsCompleted || jobs.Count > allowed) ? jobs.Dequeue() : null;

    public void Abort() => abort.Cancel();

    /// <summary>
    /// Unless aborted, lets the accepted files finish: an error further up the pipeline is no reason to lose them.
    /// It waits for temporary files to go, but not for an encoder, which touches no file.
    /// </summary>
    public void Dispose()
    {
        while (!abort.IsCancellationRequested && jobs.TryDequeue(out WriteJob? job))
        {
            Task.WaitAny([job.Work, Task.Delay(Timeout.Infinite, abort.Token)]);
            job.Settled.TrySetResult();
        }

        abort.Cancel();
        onDisk.Signal();
        onDisk.Wait();
    }

    private async Task<bool> WriteAsync(WriteJob job, ReadOnlyMemory<byte> content, string? folderToSweep, Task turn)
    {
        if (abort.IsCancellationRequested || !onDisk.TryAddCount())
        {
            throw new OperationCanceledException(abort.Token);
        }

        try
        {
            using var file = new TemporaryFile(job.RealTarget);
            if (folderToSweep is not null)
            {
                TemporaryFile.SweepLeftovers(folderToSweep);
            }

            file.Append(content.Span, abort.Token);
            file.Flush();
            await turn.WaitAsync(abort.Token).ConfigureAwait(false);
            abort.Token.ThrowIfCancellationRequested();
            file.Commit(job.Replace, job.TimesFrom);
            job.Settled.TrySetResult();
            return true;
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            throw new CommandException(CommandFault.WriteFailed, $"Its target '{job.Target}' cannot be written: {error.Message}", error);
        }
        finally
        {
            onDisk.Signal();
        }
    }
}
