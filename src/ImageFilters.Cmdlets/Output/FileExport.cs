namespace ImageFilters.Cmdlets;

/// <summary>The choices that hold for all files of an export.</summary>
/// <param name="NewRequest">Gives the encoder's choices, afresh for each file.</param>
internal sealed record ExportOptions(Func<WriteRequest> NewRequest)
{
    /// <summary>For a target whose extension names none.</summary>
    public ImageFormat? Format { get; init; }

    public WhenTargetExists WhenExists { get; init; }

    public bool KeepsTimes { get; init; }

    public int ThrottleLimit { get; init; } = 1;

    /// <summary>The user has named the one file to write.</summary>
    public bool HasOneTarget { get; init; }

    /// <summary>The user gives each page a name of its own, so pages are neither gathered nor numbered.</summary>
    public bool NamesPages { get; init; }
}

/// <summary>Takes pictures to their files: gathers pages, claims each target from the run, queues the file and tells how it went.</summary>
internal sealed class FileExport : IDisposable
{
    private readonly Run run;
    private readonly ExportOptions options;
    private readonly IExportHost host;
    private readonly CancellationToken stop;
    private readonly WriteQueue queue;
    private readonly PageCollector collector;
    private readonly List<WriteJob> held = [];

    public FileExport(Run run, ExportOptions options, IExportHost host, CancellationToken stop)
    {
        (this.run, this.options, this.host, this.stop) = (run, options, host, stop);
        queue = new WriteQueue(run.Places, stop);
        collector = new PageCollector(run.Places, Submit);
    }

    public void Add(RasterImage image, string target)
    {
        bool isPage = image.Origin is { PageCount: > 1, IsPicked: false } && !options.NamesPages;
        bool isNumbered = isPage && !FormatOf(target).Can(FormatAbilities.Pages);
        collector.Add(isNumbered ? TargetNamer.Numbered(target, image.Page, image.PageCount) : target, image, expectsMore: isPage && !isNumbered);
    }

    public void Finish()
    {
        collector.Flush();
        Report(allowed: 0);
        foreach (WriteJob job in held.Where(job => Succeeds(job.Claim.Source, () => WriteQueue.Release(job, run))))
        {
            Announce(job);
        }
    }

    /// <summary>No further file takes its place.</summary>
    public void Abort() => queue.Abort();

    public void Dispose() => queue.Dispose();

    private ImageFormat FormatOf(string target) => ImageFormat.ForExtension(Path.GetExtension(target)) ?? options.Format ?? ImageFormat.Png;

    private void Submit(string target, IReadOnlyList<RasterImage> pages)
    {
        RasterImage first = pages[0];
        string source = first.SourcePath ?? first.Name;
        Report(allowed: options.ThrottleLimit - 1);
        if (Plan(source, target, pages) is { } job && host.Allows(target, $"{(job.Claim.Replaces ? "Replace with" : "Write")} {first.Name}"))
        {
            if (pages.Count < first.PageCount && first.Origin?.IsPicked == false && !options.NamesPages && FormatOf(target).Can(FormatAbilities.Pages))
            {
                host.Warn(source, $"Only {pages.Count} of its {first.PageCount} pages reached '{target}'.");
            }

            queue.Add(job, FormatOf(target), pages);
        }
    }

    /// <summary>Null if the target is skipped, or may not be written.</summary>
    private WriteJob? Plan(string source, string target, IReadOnlyList<RasterImage> pages)
    {
        RasterImage first = pages[0];
        try
        {
            if (run.Claim(source, first.Origin as FileOrigin, target, options.WhenExists, options.HasOneTarget) is not { } claim)
            {
                host.Note(source, $"Skipped, since '{target}' exists.");
                return null;
            }

            if (claim.IsInPlace && pages.Count < first.PageCount)
            {
                throw new CommandException(CommandFault.PagesMissing, $"Replacing it with {pages.Count} of its {first.PageCount} pages or frames would lose the rest. Write to another file.");
            }

            WriteRequest request = options.NewRequest() with { MarkInPlace = claim.IsInPlace, Cancellation = queue.Cancellation };
            return new WriteJob(claim, options.KeepsTimes ? claim.Origin?.Times : null, request);
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            // Earlier files come first, in case this error stops the pipeline.
            Report(allowed: 0);
            host.Fail(source, error);
            return null;
        }
    }

    /// <summary>Reports the finished files in order, and waits until no more than <paramref name="allowed"/> are under way.</summary>
    private void Report(int allowed)
    {
        while (queue.TakeDue(allowed) is { } job)
        {
            bool written = Succeeds(job.Claim.Source, () => job.Work.WaitAsync(stop).GetAwaiter().GetResult());
            job.Settled.TrySetResult();
            if (written)
            {
                (job.Claim.IsHeld ? held.Add : (Action<WriteJob>)Announce)(job);
            }
        }
    }

    private void Announce(WriteJob job)
    {
        if (job.Request.Dropped.Count > 0)
        {
            host.Warn(job.Claim.Source, $"'{job.Claim.Target}' has no place for {string.Join(", ", job.Request.Dropped.Distinct())}.");
        }

        host.Written(job.Claim.Target);
    }

    private bool Succeeds(string source, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            host.Fail(source, error);
            return false;
        }
    }
}
