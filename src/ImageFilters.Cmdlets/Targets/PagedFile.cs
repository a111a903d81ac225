namespace ImageFilters.Cmdlets;

/// <summary>A file of several pages that is being written. Until it has a job, as when it is skipped or refused, its pages are only counted.</summary>
internal sealed class PagedFile(Run run, string target, bool combines)
{
    private readonly FilePlace place = run.Places.File(target);
    private readonly bool wasCombinedBefore = run.HasCombinedBefore(target);
    private readonly Gathering pages = new(combines);
    private WriteJob? job;
    private PageFeed? feed;

    /// <summary>Null if the target is skipped, or may not be written.</summary>
    public required Claim? Claim { get; init; }

    public ResultFacts Facts => pages.Facts;

    public bool IsOver => pages.IsOver(run);

    public static CommandException PagesMissing(int count, int expected) =>
        new(CommandFault.PagesMissing, $"Replacing it with {count} of its {expected} pages or frames would lose the rest. Write to another file.");

    public bool Accepts(RasterImage page, string pageTarget) => run.Places.File(pageTarget) == place && pages.Accepts(page);

    /// <summary>Gives the feed that the job's writer takes the pages from.</summary>
    public PageFeed Start(WriteJob writing)
    {
        job = writing;
        return feed = new PageFeed();
    }

    public void Add(RasterImage page, CancellationToken stop)
    {
        if (page.Origin is FileOrigin origin)
        {
            run.Protect(origin.File);
        }

        pages.Add(page);
        feed?.Add(page, stop);
    }

    public void GiveUp() => feed?.End(keep: false);

    /// <summary>Lets the file take its place, unless a source would be lost by that: then it is given up, and this gives the error.</summary>
    public (string Source, CommandException Error)? Close(IMessages messages)
    {
        if (Claim is null)
        {
            return null;
        }

        PageGroup? replaced = pages.From(place, run.Places);
        if (LossInReplacing(Claim, replaced) is { } loss)
        {
            GiveUp();
            return (replaced?.Source ?? Claim.Source, loss);
        }

        if (replaced is not null && wasCombinedBefore)
        {
            messages.Warn(target, "It is the result of an earlier -Combine and also a source of this one, so its old pages are in it again.");
        }

        job?.IsInPlace = replaced is not null;
        job?.BlankPages = replaced?.BlankCount ?? 0;
        feed?.End(keep: pages.Close(messages, $"'{target}'"));
        return null;
    }

    /// <summary>A file of pages may replace a source only if it has all of that source's pages.</summary>
    private CommandException? LossInReplacing(Claim claim, PageGroup? replaced)
    {
        if (replaced is null)
        {
            return combines && claim.Replaces && run.ListsTargetOf(claim) ? Run.IsAnotherSource(claim) : null;
        }

        // The file of a single source that could not be read to its end is given up, and has had its error.
        bool isGivenUp = replaced.IsBroken && !combines;
        return replaced.IsComplete || isGivenUp ? null : PagesMissing(replaced.Count, replaced.Expected);
    }
}
