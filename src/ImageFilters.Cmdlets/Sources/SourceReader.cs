using System.Diagnostics;

namespace ImageFilters.Cmdlets;

/// <summary>Turns a command's sources into pictures, in their order, and tells of those that fail or are done already.</summary>
internal sealed class SourceReader(Intake intake, int? frame, IMessages messages, IBatchProgress progress, CancellationToken cancellation)
{
    private readonly ReadAhead readAhead = new(frame, intake.Resume, cancellation);
    private readonly NextFiles nextFiles = new();

    /// <summary>Pictures are handed to a callback, since an iterator would hold on to each while it decodes the next.</summary>
    public void Read(IReadOnlyList<SourceOrigin> origins, Action<RasterImage> use)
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
            else if (source is not null)
            {
                (long start, long allocated) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
                HandOn(origin, source, use);
                readAhead.Pace(source, Stopwatch.GetElapsedTime(start), GC.GetAllocatedBytesForCurrentThread() - allocated);
            }

            progress.Count(skipped: source?.Skip is not null);
        }
    }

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
            if (Attempt(origin, () => ImageLoader.ReadInfo(origin, cancellation)) is { } info)
            {
                use(info);
            }

            progress.Count(skipped: false);
        }
    }

    public void Complete() => progress.Complete();

    private void HandOn(SourceOrigin origin, OpenedSource source, Action<RasterImage> use)
    {
        while (messages.Attempt(origin.Label, source.TakePage) is { } page)
        {
            foreach (string warning in page.Warnings)
            {
                messages.Warn(origin.Label, warning);
            }

            use(page.Image);
        }
    }

    private void PassOver(SourceOrigin origin, Skip skip)
    {
        intake.Run.Tally.CountSkipped();
        if (skip.IsDoubtful)
        {
            messages.Warn(origin.Label, skip.Reason);
        }
        else
        {
            messages.Note(origin.Label, skip.Reason);
        }
    }

    private T? Attempt<T>(SourceOrigin origin, Func<T> work)
        where T : class
    {
        T? result = messages.Attempt(origin.Label, work);
        if (result is null)
        {
            intake.HasFailed(origin.Label, origin);
        }

        return result;
    }
}
