namespace ImageFilters.Cmdlets;

/// <summary>Takes pictures to their files: one each, or gathered into a file of pages, which is closed once the ledger has them all.</summary>
internal sealed class FileExport : IDisposable
{
    private const int LargeBytes = 16 << 20;

    private readonly Run run;
    private readonly ExportOptions options;
    private readonly CancellationToken stop;
    private readonly FileWriter writer;
    private readonly PagedFileCheck check;
    private readonly OpenResults<PagedFile> open;

    public FileExport(Run run, ExportOptions options, IExportHost host, CancellationToken stop)
    {
        (this.run, this.options, this.stop) = (run, options, stop);
        writer = new FileWriter(run, options, host, stop);
        check = new PagedFileCheck(run, options.WhenExists, writer);
        open = new OpenResults<PagedFile>(run.Ledger);
    }

    /// <param name="image">A picture, a page or a part of one.</param>
    /// <param name="target">A full path, which gets a page's number if its format holds only one.</param>
    /// <param name="isNamedAlone">The user has given the pages of its source several names, so this one is taken as it is.</param>
    public void Add(RasterImage image, string target, bool isNamedAlone = false)
    {
        LedgerEntry source = run.Ledger.Note(image, PageOutcome.Arrived);
        CanonicalPath canonical = run.Paths.File(target);
        open.Take(file => file.IsExtract && file.Result.Sources[0] == source && file.Canonical != canonical).ForEach(Close);
        CloseFinished(except: source);
        if (run.Combines || (TargetNamer.IsPageOfMany(image) && FormatOf(target).Can(FormatAbilities.Pages)))
        {
            PagedFile file = Gather(source, image, target, isExtract: isNamedAlone && !run.Combines);
            RasterImage page = file.IsExtract ? image.AsPicked() : image;
            Feed(file, source, pages => pages.Add(page));
        }
        else
        {
            string numbered = isNamedAlone ? target : TargetNamer.Numbered(target, image);
            AddWhole(source, image, new ExportResult(numbered) { UnnumberedTarget = target });
        }
    }

    public void Add(UnchangedDocument document, string target)
    {
        if (!FormatOf(target).Can(FormatAbilities.Document))
        {
            document.Refuse(writer);
            return;
        }

        LedgerEntry source = run.Ledger.Enter(document.Origin);
        CloseFinished(except: source);
        run.Ledger.TakeOverFromReader(source);
        Feed(Gather(source, page: null, target, isExtract: false), source, pages => pages.AddWithoutPictures(document.Content));
    }

    public void Finish()
    {
        open.Take(_ => true).ForEach(Close);
        writer.Finish();
    }

    /// <summary>No further file gets its name.</summary>
    public void Abort() => writer.Queue.Abort();

    /// <summary>A file whose last pages were blank is complete, and is not lost to an error further up. No message can be written here.</summary>
    public void Dispose()
    {
        foreach (PagedFile file in open.Take(_ => true))
        {
            bool isWhole = file is { Result: { IsCombined: false, Sources: [{ Missing: 0 } source] }, Job: not null }
                && file.Result.PagesOf(source).Count + source.Count(PageOutcome.Blank) == source.Expected;
            file.Result.Changed = true;
            file.Feed.End(keep: isWhole);
            if (file.Job is { } job)
            {
                writer.Queue.Enqueue(job);
            }
        }

        writer.Dispose();
    }

    private ImageFormat FormatOf(string target) => ImageFormat.ForExtension(Path.GetExtension(target)) ?? options.Format ?? ImageFormat.Png;

    private void AddWhole(LedgerEntry source, RasterImage image, ExportResult result)
    {
        result.Add(source, image);
        if (writer.Claim(source, result) is not { } claim)
        {
            return;
        }

        if (claim.IsSkipped)
        {
            writer.Committer.Leave(result, isConfirmed: false);
        }
        else if (claim.IsInPlace && FaultOfReplacing(image) is { } fault)
        {
            run.Ledger.Fail(result, Errors.Describe(fault));
            writer.Fail(claim.Source, fault);
        }
        else if (!(claim.IsInPlace && !image.Changed && options.LeavesAsItIs(source, image) && writer.LeavesUntouched(source, result))
            && writer.Plan(claim, result, image, standsAlone: image.PageCount > 1) is { } job)
        {
            writer.Queue.Add(job, FormatOf(claim.Target), image);
            if (image.Samples.Length > LargeBytes)
            {
                // The pipeline would soon wait for room anyway, and then with two more pictures in memory.
                writer.Settle(allowed: Math.Max(1, options.ThrottleLimit - 1));
            }
        }
    }

    private static CommandException? FaultOfReplacing(RasterImage image)
    {
        const string Advice = "It is a HEIC under another name, and a HEIC is never replaced. "
            + "Rename it to .heic, or write to another file.";
        int count = image.PageCount * (image.Origin?.PartCount ?? 1);
        return count > 1 ? PagedFileCheck.WouldLosePages(1, count)
            : TargetNamer.FormatOf(image) == ImageFormat.Heic ? new CommandException(CommandFault.InvalidTarget, Advice)
            : null;
    }

    /// <summary>The file that a page goes into, which is opened if it is the first.</summary>
    private PagedFile Gather(LedgerEntry source, RasterImage? page, string target, bool isExtract)
    {
        CanonicalPath canonical = run.Paths.File(target);
        if (open.Find(file => file.Canonical == canonical && file.Result.Takes(source, page)) is { } waiting)
        {
            waiting.Result.Add(source, page);
            return waiting;
        }

        var result = new ExportResult(target) { IsCombined = run.Combines };
        result.Add(source, page);
        Claim? claim = writer.Claim(source, result);
        var file = new PagedFile(result, canonical)
        {
            IsExtract = isExtract,
            MayStayUntouched = !run.Combines && options.LeavesAsItIs(source, page),
            Claim = claim,
            Job = claim is { IsSkipped: false } ? writer.Plan(claim, result, page, standsAlone: run.Combines || isExtract) : null,
        };
        if (file.Job is { } job)
        {
            writer.Queue.Start(job, FormatOf(target), file.Feed);
        }

        return open.Add(file);
    }

    private void Feed(PagedFile file, LedgerEntry source, Action<PageWriter> page)
    {
        if (source.Origin is FileOrigin origin)
        {
            run.Files.Protect(origin.File);
        }

        if (file.Job is not null)
        {
            file.Feed.Add(page, stop);
        }

        open.TakeFinished(source).ForEach(Close);
        if (open.TakeOldestIfFull() is { } oldest)
        {
            // It waits for the end of the run, unless nothing could be lost by it.
            oldest.Job?.WasClosedEarly = true;
            oldest.Job?.IsHeld |= !run.Combines || oldest.Job.Claim.Exists;
            Close(oldest);
        }
    }

    private void CloseFinished(LedgerEntry except) => open.TakeFinished(except, onlyOthers: true).ForEach(Close);

    private void Close(PagedFile file)
    {
        ExportResult result = file.Result;
        if (file.Job is not { } job)
        {
            if (file.Claim is { IsSkipped: true })
            {
                writer.Committer.Leave(result, isConfirmed: false);
            }
            else if (file.Claim is null && result.Sources[0].Failure is { } failure)
            {
                run.Ledger.Fail(result, failure);
            }

            return;
        }

        bool keep = false;
        try
        {
            keep = check.Passes(file, job) && !IsNeedless(file, job);
        }
        finally
        {
            file.Feed.End(keep);
            writer.Queue.Enqueue(job);
        }
    }

    private bool IsNeedless(PagedFile file, WriteJob job)
    {
        if (job.IsNeedless)
        {
            writer.Committer.Leave(job.Result, isConfirmed: true);
            writer.TellOfResultThere(job.Claim);
            return true;
        }

        return file.MayStayUntouched && !job.Result.Changed && job.Replaced is { } source && writer.LeavesUntouched(source, job.Result);
    }
}
