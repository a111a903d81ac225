namespace ImageFilters.Cmdlets;

/// <summary>The pipeline's side of the <see cref="WriteQueue"/>: it claims targets, makes jobs, and tells how they went, in their order.</summary>
internal sealed class FileWriter : IMessages, IDisposable
{
    private readonly Run run;
    private readonly ExportOptions options;
    private readonly IExportHost host;
    private readonly CancellationToken stop;
    private readonly LedgerKeeper keeper;
    private readonly List<WriteJob> held = [];

    public FileWriter(Run run, ExportOptions options, IExportHost host, CancellationToken stop)
    {
        (this.run, this.options, this.host, this.stop) = (run, options, host, stop);
        keeper = new LedgerKeeper(run);
        Committer = new FileCommitter(run, keeper);
        Queue = new WriteQueue(run.Paths, Committer, stop);
    }

    public FileCommitter Committer { get; }

    public WriteQueue Queue { get; }

    /// <summary>Earlier files come first, in case this error stops the pipeline.</summary>
    public void Fail(string source, Exception error)
    {
        Settle(allowed: 0);
        host.Fail(source, error);
    }

    public void Warn(string source, string message) => host.Warn(source, message);

    public void Note(string source, string message) => host.Note(source, message);

    /// <summary>Waits for room in the queue. Null if the target may not be written, which has had its error.</summary>
    public Claim? Claim(LedgerEntry source, ExportResult result)
    {
        // A source that is being replaced in place is judged as it is afterwards.
        Settle(allowed: result.Target is { } target && run.Claims.IsInPlace(target) ? 0 : options.ThrottleLimit - 1);
        try
        {
            Claim claim = run.Claims.Claim(source, result, options.WhenExists);
            if (claim.IsSkipped)
            {
                host.Note(source.Label, $"Skipped, since '{claim.Target}' exists.");
            }

            return claim;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            Settle(allowed: 0);
            Report(source.Label, result, error);
            return null;
        }
    }

    /// <summary>Null if the user does not want it written.</summary>
    /// <param name="claim">Its target.</param>
    /// <param name="result">What goes into it.</param>
    /// <param name="first">Its first picture, if it starts with one.</param>
    /// <param name="standsAlone">It is a new document, and no copy of its source's.</param>
    public WriteJob? Plan(Claim claim, ExportResult result, RasterImage? first, bool standsAlone)
    {
        bool isInPlace = claim.IsInPlace || (result.IsCombined && run.Files.IsListedWith(claim.Target, claim.Origin));
        bool isBeside = !isInPlace && claim.Origin is { } origin && NeedsMarkAsResult(claim, origin, result, first);
        WriteRequest request = options.NewRequest() with
        {
            MarksResult = isInPlace || isBeside,
            IsBesideSource = isBeside,
            Combines = standsAlone,
            Cancellation = Queue.Cancellation,
        };
        string name = first?.Name ?? Path.GetFileName(claim.Source);
        string action = claim.Refusal is not null ? "Compare with" : claim.Exists ? "Replace with" : "Write";
        if (!host.Allows(claim.Target, $"{action} {(result.IsCombined ? $"the combined pictures, from {name} on" : name)}"))
        {
            return null;
        }

        bool isInDoubt = claim is { ReplacesOther: true, Origin: { } source }
            && !result.IsCombined
            && run.Files.CannotTell(claim.Target, source);
        return new WriteJob(claim, result, request)
        {
            Times = options.KeepsTimes ? claim.Origin?.Times : null,
            Replaced = claim.IsInPlace ? result.Sources[0] : null,
            Thumbprint = isInDoubt && first is not null ? new Thumbprint(first) : null,
        };
    }

    /// <summary>True if a source that needed nothing is still as it was read, and so stays as its own result.</summary>
    public bool LeavesUntouched(LedgerEntry source, ExportResult result)
    {
        Settle(allowed: 0);
        if (!run.MayWrite || source.Origin is not { } origin || !IsAsRead(origin))
        {
            return false;
        }

        Committer.LeaveUntouched(result);
        host.Note(source.Label, "It needed nothing, and is left as it is.");
        host.Written(result);
        return true;
    }

    /// <summary>Tells of the finished files in order, and waits until no more than <paramref name="allowed"/> are under way.</summary>
    public void Settle(int allowed)
    {
        while (Queue.TakeDue(allowed) is { } job)
        {
            bool written = false;
            Attempt(job, () => written = Background.Await(job.Work, stop));
            job.Settled.TrySetResult();
            if (written && job.IsHeld)
            {
                held.Add(job);
            }
            else if (written)
            {
                Announce(job);
            }
        }
    }

    public void Finish()
    {
        Settle(allowed: 0);
        foreach (WriteJob job in held.Where(job => Attempt(job, () => Release(job))))
        {
            Announce(job);
        }

        keeper.Finish();
        if (keeper.Trouble is var (path, error))
        {
            host.Warn(path, $"The ledger cannot be written, so resuming will take longer: {error.Message}");
        }

        run.Ledger.Orphans = run.FindOrphans();
        host.TellOfOrphans(run);
    }

    public void Dispose() => Queue.Dispose();

    private static bool IsAsRead(SourceOrigin origin)
    {
        try
        {
            return FileCommitter.IsAsRead(origin);
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            // The write reports it.
            return false;
        }
    }

    /// <summary>
    /// The mark keeps the next run from taking the file for a source: a phone's picture as a JPEG, a part of a scan, or a combined file.
    /// A file that is there without it may yet be piped in as a source.
    /// </summary>
    private bool NeedsMarkAsResult(Claim claim, FileOrigin origin, ExportResult result, RasterImage? first) => result.IsCombined
        ? run.Files.IsAmongSources(claim.Target, origin) && (!claim.Exists || ImageLoader.IsMarkedBeside(claim.Target))
        : run.Files.IsCopyBeside(claim.Target, origin)
            || (first?.Origin is { PartCount: > 1 } && run.Paths.FolderOf(claim.Target) == run.Paths.FolderOf(origin.File));

    private void Release(WriteJob job)
    {
        if (job.WasClosedEarly && run.Claims.IsDisputed(job.Claim.Target))
        {
            string cause = $"'{job.Claim.Target}' is not written, since some of its pages came too late.";
            throw new CommandException(CommandFault.PagesMissing, cause);
        }

        if (job.HasSameBytes && run.Claims.WantsResultAmongSources(job.Claim))
        {
            // The committer then leaves the file that is there, as this result.
            job.Refusal = TargetClaims.IsAnotherSource(job.Claim.Target);
        }
        else
        {
            run.Claims.Confirm(job.Claim);
        }

        Queue.Release(job);
    }

    private bool Attempt(WriteJob job, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            Report(job.Replaced?.Label ?? job.Claim.Source, job.Result, error);
            return false;
        }
    }

    /// <summary>A source that has changed gets one error, however many files it has.</summary>
    private void Report(string source, ExportResult result, Exception error)
    {
        Failure failure = Errors.Describe(error);
        bool isKnown = failure.Id == nameof(CommandFault.SourceChanged) && result.Sources is [{ Failure.Id: var id }] && id == failure.Id;
        run.Ledger.Fail(result, failure);
        if (!isKnown)
        {
            host.Fail(source, error);
        }
    }

    private void Announce(WriteJob job)
    {
        if (job.Result.WasThere)
        {
            host.TellOfResultThere(job.Claim);
            return;
        }

        host.TellOfEncoding(job.Claim.Source, job.Result.Subject, job.Request);
        host.TellOfKeptOriginal(job);
        host.Written(job.Result);
    }
}
