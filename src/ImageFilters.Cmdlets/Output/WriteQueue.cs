using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>One file on its way to the disk.</summary>
internal sealed record WriteJob(Claim Claim, FileTimes? Times, WriteRequest Request)
{
    public Task Work { get; set; } = Task.CompletedTask;

    /// <summary>The finished file of a claim that is held.</summary>
    public TemporaryFile? Waiting { get; set; }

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
    private readonly HashSet<FilePlace> sweptFolders = [];
    private readonly ConcurrentBag<TemporaryFile> held = [];
    private readonly PlaceMap places;
    private readonly CancellationTokenSource abort;

    /// <summary>Counts the queue itself and each job that has a temporary file.</summary>
    private readonly CountdownEvent onDisk = new(1);

    private Task previous = Task.CompletedTask;

    public WriteQueue(PlaceMap places, CancellationToken stop) => (this.places, abort) = (places, CancellationTokenSource.CreateLinkedTokenSource(stop));

    public CancellationToken Cancellation => abort.Token;

    public void Add(WriteJob job, ImageFormat format, IReadOnlyList<RasterImage> pages)
    {
        FilePlace folder = places.FolderOf(job.Claim.Place.Path);
        string? toSweep = sweptFolders.Add(folder) ? folder.Path : null;
        Task turn = previous;
        job.Work = Task.Run(() => WriteAsync(job, ImageWriter.Encode(format, pages, job.Request), toSweep, turn), abort.Token);
        previous = job.Settled.Task;
        jobs.Enqueue(job);
    }

    /// <summary>The oldest job, if it has finished or more than <paramref name="allowed"/> are under way.</summary>
    public WriteJob? TakeDue(int allowed) => jobs.TryPeek(out WriteJob? job) && (job.Work.IsCompleted || jobs.Count > allowed) ? jobs.Dequeue() : null;

    /// <summary>Puts the file of a claim that was held in its place, or throws why it may not go there.</summary>
    public static void Release(WriteJob job, Run run)
    {
        using TemporaryFile file = job.Waiting ?? throw new InvalidOperationException("No file is waiting.");
        run.Confirm(job.Claim);
        try
        {
            file.Commit(job.Claim.Replaces, job.Times);
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            throw Failure(job, error);
        }
    }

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
        while (held.TryTake(out TemporaryFile? file))
        {
            file.Dispose();
        }
    }

    private static CommandException Failure(WriteJob job, Exception error) =>
        new(CommandFault.WriteFailed, $"Its target '{job.Claim.Target}' cannot be written: {error.Message}", error);

    private async Task WriteAsync(WriteJob job, ReadOnlyMemory<byte> content, string? folderToSweep, Task turn)
    {
        if (abort.IsCancellationRequested || !onDisk.TryAddCount())
        {
            throw new OperationCanceledException(abort.Token);
        }

        TemporaryFile? file = null;
        try
        {
            file = new TemporaryFile(Links.Follow(job.Claim.Target));
            if (folderToSweep is not null)
            {
                TemporaryFile.SweepLeftovers(folderToSweep);
            }

            file.Append(content.Span, abort.Token);
            file.Flush();
            await turn.WaitAsync(abort.Token).ConfigureAwait(false);
            abort.Token.ThrowIfCancellationRequested();
            if (job.Claim.IsHeld)
            {
                held.Add(file);
                (job.Waiting, file) = (file, null);
            }
            else
            {
                file.Commit(job.Claim.Replaces, job.Times);
            }

            job.Settled.TrySetResult();
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            throw Failure(job, error);
        }
        finally
        {
            file?.Dispose();
            onDisk.Signal();
        }
    }
}
