using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Encodes and writes behind the pipeline. Files get their names in order, and none does past a failure that has not been reported,
/// so -ErrorAction Stop stops exactly where it would without the queue.
/// </summary>
internal sealed class WriteQueue(PathResolver paths, FileCommitter committer, CancellationToken stop) : IDisposable
{
    private readonly Queue<WriteJob> jobs = new();
    private readonly HashSet<CanonicalPath> sweptFolders = [];
    private readonly ConcurrentBag<TemporaryFile> held = [];
    private readonly CancellationTokenSource abort = CancellationTokenSource.CreateLinkedTokenSource(stop);

    /// <summary>Counts the queue itself and each job that has a temporary file.</summary>
    private readonly CountdownEvent onDisk = new(1);

    private Task previous = Task.CompletedTask;

    /// <summary>Writes a file's content, and says whether the file is to be kept.</summary>
    private delegate Task<bool> Filling(TemporaryFile file);

    public CancellationToken Cancellation => abort.Token;

    public void Add(WriteJob job, ImageFormat format, RasterImage image)
    {
        Start(job, Task.Run(() => Appending(Encode(job, format, image)), abort.Token));
        Enqueue(job);
    }

    /// <summary>Starts a file of pages. It joins the queue only once its feed has ended, so that it keeps no other waiting.</summary>
    public void Start(WriteJob job, ImageFormat format, PageFeed pages)
    {
        Start(job, Task.FromResult<Filling>(file => pages.WriteAsync(format, file.Content, job.Request)));
        job.Work.ContinueWith(_ => pages.End(keep: false), TaskScheduler.Default);
    }

    public void Enqueue(WriteJob job)
    {
        job.Turn.SetResult(previous);
        previous = job.Settled.Task;
        jobs.Enqueue(job);
    }

    /// <summary>The oldest job, if it has finished or more than <paramref name="allowed"/> are under way.</summary>
    public WriteJob? TakeDue(int allowed) =>
        jobs.TryPeek(out WriteJob? job) && (job.Work.IsCompleted || jobs.Count > allowed) ? jobs.Dequeue() : null;

    /// <summary>Gives the file of a job that was held its name.</summary>
    public void Release(WriteJob job)
    {
        using TemporaryFile file = job.Waiting ?? throw new InvalidOperationException("No file is waiting.");
        try
        {
            committer.Commit(job, file);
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

    /// <summary>The encoder of AVIF and JPEG XL works through a file in the temporary folder.</summary>
    private static FilePieces Encode(WriteJob job, ImageFormat format, RasterImage image)
    {
        try
        {
            return ImageWriter.Encode(format, [image], job.Request);
        }
        catch (IOException error)
        {
            throw Failure(job, error);
        }
    }

    private static CommandException Failure(WriteJob job, Exception error) =>
        new(CommandFault.WriteFailed, $"Its target '{job.Claim.Target}' cannot be written: {error.Message}", error);

    /// <summary>It holds the encoded bytes alone, so the picture can be collected while the disk is waited for.</summary>
    private Filling Appending(FilePieces content) => file =>
    {
        foreach (ReadOnlyMemory<byte> piece in content.All)
        {
            file.Append(piece.Span, abort.Token);
        }

        return Task.FromResult(true);
    };

    private void Start(WriteJob job, Task<Filling> preparing)
    {
        CanonicalPath folder = paths.FolderOf(job.Claim.Canonical.Path);
        job.Work = WriteAsync(job, preparing, sweptFolders.Add(folder) ? folder.Path : null);
    }

    private async Task<bool> WriteAsync(WriteJob job, Task<Filling> preparing, string? folderToSweep)
    {
        // What follows never runs on the pipeline's thread, even if the preparation has ended.
        Filling fill = await preparing.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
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

            if (!await fill(file).ConfigureAwait(false))
            {
                return false;
            }

            FileCommitter.Inspect(job, file);
            file.Flush();
            await job.Turn.Task.Unwrap().WaitAsync(abort.Token).ConfigureAwait(false);
            abort.Token.ThrowIfCancellationRequested();
            if (job.IsHeld)
            {
                held.Add(file);
                (job.Waiting, file) = (file, null);
            }
            else
            {
                committer.Commit(job, file);
            }

            job.Settled.TrySetResult();
            return true;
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
