namespace ImageFilters.Cmdlets;

/// <summary>The choices that hold for all sources of a command.</summary>
internal sealed record ReadingOptions
{
    public bool Recurse { get; init; }

    public bool IncludePdf { get; init; }

    public double MaxMegapixels { get; init; } = PixelLimit.DefaultMegapixels;

    /// <summary>The one page or frame to read of each source.</summary>
    public int? Frame { get; init; }

    /// <summary>Sources that have a result in this folder are done.</summary>
    public string? ResumeFolder { get; init; }
}
