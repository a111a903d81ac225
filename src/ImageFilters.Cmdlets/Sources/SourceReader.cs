using System.Diagnostics;

namespace ImageFilters.Cmdlets;

/// <summary>Where a reader hands its pictures. They go to a callback, since an iterator would hold on to each while it decodes the next.</summary>
internal sealed record Consumer(Action<RasterImage> Picture, Action<UnchangedDocument> Document);

/// <summary>Turns a command's sources into pictures, in their order, and tells of those that fail or are done already.</summary>
internal sealed class SourceReader(Intake intake, int? frame, IMessages messages, IBatchProgress progress, CancellationToken cancellation)
{
    private readonly ReadAhead readAhead = new(intake, frame, cancellation);
    private readonly NextFiles nextFiles = new();

    public void Read(IReadOnlyList<SourceOrigin> origins, Consumer use) => ReadNow(intake.Resume?.Combined?.Offer(origins) ?? origins, use);

    /// <summary>Reads the sources that were held back in case their combined file was done.</summary>
    public void ReadHeld(Consumer use) => ReadNow(intake.Resume?.Combined?.Release() ?? [], use);

    /// <summary>The one page that a measurement stands for.</summary>
    public void ReadAgain(SourceOrigin origin, Action<RasterImage> use)
    {
        GarbageBudget.CollectIfSpent();
        if (Attempt(origin, () => Background.Run(() => ImageLoader.ReadAgain(origin, cancellation), cancellation)) is { } image)
        {
            use(image);
        }
    }

    /// <summary>Reads only the headers.</summary>
    public void Describe(IReadOnlyList<SourceOrigin> origins, Action<ImageInfo> use)
    {
        progress.Start(origins.Count);
        foreach (SourceOrigin origin in origins)
        {
            progress.Show(origin.Label);
            intake.Downstream.Ledger?.Enter(origin.Label);
            if (Attempt(origin, () => ImageLoader.ReadInfo(origin, cancellation)) is { } info)
            {
                use(info);
            }

            progress.Count(skipped: false);
        }
    }

    /// <summary>No more sources will come.</summary>
    public void Complete(Consumer use)
    {
        if (intake.Resume?.Combined is { Done: { } done } combined)
        {
            combined.Release().ToList().ForEach(origin => PassOver(origin, done));
        }

        ReadHeld(use);
        progress.Complete();
    }

    private void ReadNow(IReadOnlyList<SourceOrigin> origins, Consumer use)
    {
        progress.Start(origins.Count);
        for (int turn = 0; turn < origins.Count; turn++)
        {
            SourceOrigin origin = origins[turn];
            IEnumerable<SourceOrigin> coming = origins is [FileOrigin alone] ? nextFiles.After(alone) : origins.Skip(turn + 1);
            progress.Show(origin.Label);
            OpenedSource? source = Attempt(origin, () => readAhead.Open(origin, coming));
            if (source?.Skip is { } skip)
            {
                PassOver(origin, skip);
            }
            else if (source is { Origin: { } opened, NoPicture: { } noPicture })
            {
                intake.Ledger.Enter(opened);
                intake.Protect(opened);
                intake.PassOn(new UnchangedDocument(opened, noPicture), use.Document, messages);
            }
            else if (source?.Origin is not null)
            {
                (long start, long allocated) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
                HandOn(source.Origin, source, use.Picture);
                readAhead.Pace(source, Stopwatch.GetElapsedTime(start), GC.GetAllocatedBytesForCurrentThread() - allocated);
            }

            progress.Count(skipped: source?.Skip is not null);
        }
    }

    private void HandOn(SourceOrigin origin, OpenedSource source, Action<RasterImage> use)
    {
        LedgerEntry entry = intake.Ledger.Enter(origin);
        entry.PagesDoneBefore = source.DonePages;
        intake.Ledger.Note(entry, source.DonePages, PageOutcome.Skipped);
        while (TakePage(entry, source) is { } page)
        {
            foreach (string warning in page.Warnings)
            {
                messages.Warn(origin.Label, warning);
            }

            use(page.Image);
        }
    }

    /// <summary>Null after the last page, and after one that fails.</summary>
    private DecodedPage? TakePage(LedgerEntry entry, OpenedSource source)
    {
        try
        {
            return source.TakePage();
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            intake.Ledger.Note(entry, source.PagesToCome, PageOutcome.Failed);
            string rest = source.PagesToCome.Count > 1 ? " and those after it are" : " is";
            messages.Fail(entry.Label, Errors.Adding(error, $"Page {source.PagesToCome.First()}{rest} not read."));
            return null;
        }
    }

    private void PassOver(SourceOrigin origin, Skip skip)
    {
        TargetClaims? claims = intake.Downstream.Export?.Claims;
        if (origin is FileOrigin file && !messages.Succeeds(origin.Label, () => claims?.Reserve(file, skip.Results)))
        {
            return;
        }

        // A file that is taken for a result by its name alone may be an original.
        intake.Protect(origin);
        intake.Ledger.Skip(origin.Label, skip);
        Action<string, string> tell = skip.IsDoubtful ? messages.Warn : messages.Note;
        tell(origin.Label, skip.Reason);
    }

    private T? Attempt<T>(SourceOrigin origin, Func<T> work)
        where T : class
    {
        T? result = messages.Attempt(origin.Label, work);
        if (result is null)
        {
            intake.Protect(origin);
        }

        return result;
    }
}
