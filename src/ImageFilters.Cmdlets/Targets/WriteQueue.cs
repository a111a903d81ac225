using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>One file on its way to the disk.</summary>
internal sealed record WriteJob(Claim Claim, FileTimes? Times, WriteRequest Request, ResultFacts Facts)
{
    /// <summary>False if the file was given up.</summary>
    public Task<bool> Work { get; set; } = Task.FromResult(false);

    /// <summary>Where the file that it replaced has been kept, if it has.</summary>
    public string? KeptOriginal { get; set; }

    /// <summary>The file that it replaces is its source, or one of them.</summary>
    public bool IsInPlace { get; set; } = Claim.IsInPlace;

    /// <summary>How many pages of that file were left out on purpose.</summary>
    public int BlankPages { get; set; }

    /// <summary>The size of the finished file.</summary>
    public long Length { get; set; }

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

    /// <summary>Writes a file's content, and says whether the file is to be kept.</summary>
    private delegate Task<bool> Filling(TemporaryFile file);

    public CancellationToken Cancellation => abort.Token;

    public void Add(WriteJob job, ImageFormat format, RasterImage image) =>
        Add(job, Task.Run(() => Appending(Encode(job, format, image)), abort.Token));

    /// <summary>The job cannot finish, nor may it be waited for, until the feed has ended.</summary>
    public void Add(WriteJob job, ImageFormat format, PageFeed pages)
    {
        Add(job, Task.FromResult<Filling>(file => pages.WriteAsync(format, file.Content, job.Request)));
        job.Work.ContinueWith(_ => pages.End(keep: false), TaskScheduler.Default);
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
            Commit(job, file);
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

    private static void Commit(WriteJob job, TemporaryFile file)
    {
        // In place, a warning would come too late.
        if (job.IsInPlace && job.Claim.Replaces && (job.Request.LostContent.Count > 0 || job.BlankPages > 0))
        {
            job.KeptOriginal = KeptOriginal.Make(Links.Follow(job.Claim.Target));
        }

        file.Commit(job.Claim.Replaces, job.Times);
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

    private void Add(WriteJob job, Task<Filling> preparing)
    {
        FilePlace folder = places.FolderOf(job.Claim.Place.Path);
        job.Work = WriteAsync(job, preparing, sweptFolders.Add(folder) ? folder.Path : null, turn: previous);
        previous = job.Settled.Task;
        jobs.Enqueue(job);
    }

    private async Task<bool> WriteAsync(WriteJob job, Task<Filling> preparing, string? folderToSweep, Task turn)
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

            job.Length = file.Content.Length;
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
                Commit(job, file);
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
