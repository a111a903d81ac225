namespace ImageFilters.Cmdlets;

/// <summary>Takes pictures to their files: claims each target from the run, queues the file, feeds it its pages and tells how it went.</summary>
internal sealed class FileExport : IDisposable
{
    private const int LargeBytes = 16 << 20;

    private readonly Run run;
    private readonly ExportOptions options;
    private readonly IExportHost host;
    private readonly CancellationToken stop;
    private readonly WriteQueue queue;
    private readonly List<WriteJob> held = [];
    private PagedFile? open;

    public FileExport(Run run, ExportOptions options, IExportHost host, CancellationToken stop)
    {
        (this.run, this.options, this.host, this.stop) = (run, options, host, stop);
        queue = new WriteQueue(run.Places, stop);
        run.PageLeftOut += CloseIfOver;
    }

    public void Add(RasterImage image, string target)
    {
        bool isPage = PageGroup.HasCompany(image) && !options.NamesPages;
        bool isGathered = options.Combines || (isPage && FormatOf(target).Can(FormatAbilities.Pages));
        if (open is not null && !(isGathered && open.Accepts(image, target)))
        {
            CloseOpenFile();
        }

        if (isGathered)
        {
            open ??= Open(image, target);
            open.Add(image, stop);
            CloseIfOver();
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
        run.PageLeftOut -= CloseIfOver;
        open?.GiveUp();
        queue.Dispose();
    }

    private ImageFormat FormatOf(string target) => ImageFormat.ForExtension(Path.GetExtension(target)) ?? options.Format ?? ImageFormat.Png;

    private void AddWhole(RasterImage image, string target)
    {
        Claim? claim = Claim(image, target);
        if (claim is { IsInPlace: true } && image.PageCount > 1)
        {
            Fail(claim.Source, PagedFile.PagesMissing(1, image.PageCount));
        }
        else if (claim is { IsInPlace: true } && TargetNamer.FormatOf(image) == ImageFormat.Heic)
        {
            const string Advice = "It is a HEIC under another name, and a HEIC is never replaced. Rename it to .heic, or write to another file.";
            Fail(claim.Source, new CommandException(CommandFault.InvalidTarget, Advice));
        }
        else if (claim is not null && Plan(claim, image, ResultFacts.Of(image), standsAlone: image.PageCount > 1) is { } job)
        {
            queue.Add(job, FormatOf(target), image);
            if (image.Samples.Length > LargeBytes)
            {
                // The pipeline would soon wait for room anyway, and then with two more pictures in memory.
                Settle(allowed: Math.Max(1, options.ThrottleLimit - 1));
            }
        }
    }

    private PagedFile Open(RasterImage first, string target)
    {
        var file = new PagedFile(run, target, options.Combines) { Claim = Claim(first, target) };
        if (file.Claim is not null && Plan(file.Claim, first, file.Facts, standsAlone: options.Combines) is { } job)
        {
            queue.Add(job, FormatOf(target), file.Start(job));
        }

        return file;
    }

    /// <summary>A file that has all its pages is closed without a word, so this may run while another command has the pipeline.</summary>
    private void CloseIfOver()
    {
        if (open?.IsOver == true)
        {
            CloseOpenFile();
        }
    }

    private void CloseOpenFile()
    {
        if (open?.Close(host) is var (source, error))
        {
            Fail(source, error);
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
                run.Tally.CountSkipped();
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

    /// <summary>Null if the user does not want it written. A file that stands alone is a new document, and no copy of its source's.</summary>
    private WriteJob? Plan(Claim claim, RasterImage image, ResultFacts facts, bool standsAlone)
    {
        bool isInPlace = claim.IsInPlace || (options.Combines && run.ListsTargetOf(claim));
        bool isBeside = claim.IsBeside || (options.Combines && !isInPlace && NeedsCombinedMark(claim));
        WriteRequest request = options.NewRequest() with
        {
            MarkInPlace = isInPlace || isBeside,
            IsBesideSource = isBeside,
            Combines = standsAlone,
            Cancellation = queue.Cancellation,
        };
        string content = options.Combines ? $"the combined pictures, from {image.Name} on" : image.Name;
        return host.Allows(claim.Target, $"{(claim.Replaces ? "Replace with" : "Write")} {content}")
            ? new WriteJob(claim, options.KeepsTimes ? claim.Origin?.Times : null, request, facts)
            : null;
    }

    /// <summary>The mark keeps the next run from reading the file back in. A file that is there without it may yet be piped in as a source.</summary>
    private bool NeedsCombinedMark(Claim claim) =>
        claim.Origin is { } origin && run.IsAmongSources(claim.Target, origin) && (!claim.Replaces || run.HasCombinedBefore(claim.Target));

    /// <summary>Earlier files come first, in case this error stops the pipeline.</summary>
    private void Fail(string source, Exception error)
    {
        Settle(allowed: 0);
        host.Fail(source, error);
    }

    /// <summary>Tells of the finished files in order, and waits until no more than <paramref name="allowed"/> are under way.</summary>
    private void Settle(int allowed)
    {
        while (queue.TakeDue(allowed) is { } job)
        {
            bool written = false;
            host.Succeeds(job.Claim.Source, () => written = Background.Await(job.Work, stop));
            job.Settled.TrySetResult();
            if (written && job.Claim.IsHeld)
            {
                held.Add(job);
            }
            else if (written)
            {
                Announce(job);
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
            string lost = string.Join(", ", job.Request.LostContent.Distinct());
            host.Warn(job.Claim.Source, $"The new file lacks {lost}, so the old one is kept as '{kept}'.");
        }

        run.Tally.CountWritten(job.Facts, job.Length);
        host.Written(job.Claim.Target, job.Facts);
    }
}
