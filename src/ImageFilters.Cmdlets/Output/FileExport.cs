namespace ImageFilters.Cmdlets;

/// <summary>Takes pictures to their files: claims each target from the run, queues the file, feeds it its pages and tells how it went.</summary>
internal sealed class FileExport(Run run, ExportOptions options, IExportHost host, CancellationToken stop) : IDisposable
{
    private const int LargeBytes = 16 << 20;

    private readonly WriteQueue queue = new(run.Places, stop);
    private readonly List<WriteJob> held = [];
    private OpenFile? open;

    public void Add(RasterImage image, string target)
    {
        bool isPage = PageGroup.HasCompany(image) && !options.NamesPages;
        bool isGathered = isPage && FormatOf(target).Can(FormatAbilities.Pages);
        if (open is not null && !(isGathered && open.Place == run.Places.File(target) && open.Pages.Accepts(image)))
        {
            CloseOpenFile();
        }

        if (isGathered)
        {
            AddPage(open ??= Open(image, target), image);
        }
        else
        {
            AddWhole(image, isPage ? TargetNamer.Numbered(target, image.Page, image.PageCount) : target);
        }
    }

    public void Finish()
    {
        CloseOpenFile();
        Settle(allowed: 0);
        foreach (WriteJob job in held.Where(job => host.Succeeds(job.Claim.Source, () => WriteQueue.Release(job, run))))
        {
            Announce(job);
        }
    }

    /// <summary>No further file takes its place.</summary>
    public void Abort() => queue.Abort();

    public void Dispose()
    {
        open?.Feed?.End(keep: false);
        queue.Dispose();
    }

    private static CommandException PagesMissing(int count, int expected) =>
        new(CommandFault.PagesMissing, $"Replacing it with {count} of its {expected} pages or frames would lose the rest. Write to another file.");

    private ImageFormat FormatOf(string target) => ImageFormat.ForExtension(Path.GetExtension(target)) ?? options.Format ?? ImageFormat.Png;

    private void AddWhole(RasterImage image, string target)
    {
        Claim? claim = Claim(image, target);
        if (claim is { IsInPlace: true } && image.PageCount > 1)
        {
            Fail(claim.Source, PagesMissing(1, image.PageCount));
        }
        else if (claim is { IsInPlace: true } && TargetNamer.FormatOf(image) == ImageFormat.Heic)
        {
            const string Advice = "It is a HEIC under another name, and a HEIC is never replaced. Rename it to .heic, or write to another file.";
            Fail(claim.Source, new CommandException(CommandFault.InvalidTarget, Advice));
        }
        else if (claim is not null && Plan(claim, image) is { } job)
        {
            queue.Add(job, FormatOf(target), image);
            if (image.Samples.Length > LargeBytes)
            {
                // The pipeline would soon wait for room anyway, and then with two more pictures in memory.
                Settle(allowed: Math.Max(1, options.ThrottleLimit - 1));
            }
        }
    }

    private OpenFile Open(RasterImage first, string target)
    {
        var file = new OpenFile(run.Places.File(target), new PageGroup(first), Claim(first, target));
        if (file.Claim is not null && Plan(file.Claim, first) is { } job)
        {
            (file.Job, file.Feed) = (job, new PageFeed());
            queue.Add(job, file.Feed);
        }

        return file;
    }

    private void AddPage(OpenFile file, RasterImage page)
    {
        file.Pages.Add(page);
        file.Feed?.Add(page, stop);
        if (file.Pages.IsComplete)
        {
            CloseOpenFile();
        }
    }

    private void CloseOpenFile()
    {
        if (open is { Claim: { } claim, Pages: var pages })
        {
            bool losesPages = claim.IsInPlace && !pages.IsComplete && !pages.IsBroken;
            open.Job?.BlankPages = pages.BlankCount;
            open.Feed?.End(keep: !losesPages && host.KeepsPages(pages, $"'{claim.Target}'"));
            if (losesPages)
            {
                Fail(claim.Source, PagesMissing(pages.Count, pages.Expected));
            }
        }

        open = null;
    }

    /// <summary>Waits for room in the queue. Null if the target is skipped, or may not be written.</summary>
    private Claim? Claim(RasterImage image, string target)
    {
        string source = Errors.NameOf(image);
        Settle(allowed: options.ThrottleLimit - 1);
        try
        {
            Claim? claim = run.Claim(source, image.Origin as FileOrigin, target, options.WhenExists, options.HasOneTarget);
            if (claim is null)
            {
                host.Note(source, $"Skipped, since '{target}' exists.");
            }

            return claim;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            Fail(source, error);
            return null;
        }
    }

    /// <summary>Null if the user does not want it written.</summary>
    private WriteJob? Plan(Claim claim, RasterImage image)
    {
        WriteRequest request = options.NewRequest() with
        {
            MarkInPlace = claim.IsInPlace || claim.IsBeside,
            IsBesideSource = claim.IsBeside,
            Cancellation = queue.Cancellation,
        };
        return host.Allows(claim.Target, $"{(claim.Replaces ? "Replace with" : "Write")} {image.Name}")
            ? new WriteJob(claim, options.KeepsTimes ? claim.Origin?.Times : null, request)
            : null;
    }

    /// <summary>Earlier files come first, in case this error stops the pipeline.</summary>
    private void Fail(string source, Exception error)
    {
        Settle(allowed: 0);
        host.Fail(source, error);
    }

    /// <summary>Reports the finished files in order, and waits until no more than <paramref name="allowed"/> are under way.</summary>
    private void Settle(int allowed)
    {
        while (queue.TakeDue(allowed) is { } job)
        {
            bool written = false;
            host.Succeeds(job.Claim.Source, () => written = job.Work.WaitAsync(stop).GetAwaiter().GetResult());
            job.Settled.TrySetResult();
            if (written)
            {
                (job.Claim.IsHeld ? held.Add : (Action<WriteJob>)Announce)(job);
            }
        }
    }

    private void Announce(WriteJob job)
    {
        host.TellOfEncoding(job.Claim.Source, $"'{job.Claim.Target}'", job.Request);
        if (job is { KeptOriginal: not null, Request.LostContent.Count: 0 })
        {
            host.Note(job.Claim.Source, $"The new file lacks the blank pages, so the old one is kept as '{job.KeptOriginal}'.");
        }
        else if (job.KeptOriginal is { } kept)
        {
            host.Warn(job.Claim.Source, $"The new file lacks {string.Join(", ", job.Request.LostContent.Distinct())}, so the old one is kept as '{kept}'.");
        }

        host.Written(job.Claim.Target);
    }

    /// <summary>A file of several pages that is being written. Without a feed, its pages are only counted.</summary>
    private sealed record OpenFile(FilePlace Place, PageGroup Pages, Claim? Claim)
    {
        public WriteJob? Job { get; set; }

        public PageFeed? Feed { get; set; }
    }
}
