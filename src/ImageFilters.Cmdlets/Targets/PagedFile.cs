namespace ImageFilters.Cmdlets;

/// <summary>A file of several pages that is being written. Without a job, as when it is skipped or refused, its pages are only counted.</summary>
internal sealed class PagedFile(ExportResult result, CanonicalPath canonical) : IOpenResult
{
    public ExportResult Result => result;

    public CanonicalPath Canonical => canonical;

    /// <summary>It holds the pages that a script block has given its name, and is no copy of their source.</summary>
    public bool IsExtract { get; init; }

    /// <summary>Its own source could stand for it, as long as no page changes.</summary>
    public bool MayStayUntouched { get; init; }

    /// <summary>Null if the target may not be written.</summary>
    public Claim? Claim { get; init; }

    public WriteJob? Job { get; init; }

    public PageFeed Feed { get; } = new();
}
