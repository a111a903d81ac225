namespace ImageFilters;

/// <summary>Where a picture was read from: enough to name its output and to read it again.</summary>
internal sealed record ImageOrigin(string Path)
{
    /// <summary>The folder that was asked for, whose tree a destination mirrors.</summary>
    public string? Root { get; init; }

    /// <summary>All files that were found together with this one.</summary>
    public IReadOnlySet<string>? Batch { get; init; }

    public int Page { get; init; } = 1;

    public int PageCount { get; init; } = 1;

    /// <summary>True where this page alone was asked for, so that no others will follow.</summary>
    public bool IsPicked { get; init; }

    public double MaxMegapixels { get; init; } = PixelLimit.DefaultMegapixels;

    /// <summary>Tells whether the file has been replaced since, which its times cannot after -KeepTimestamp.</summary>
    public ulong ContentHash { get; init; }

    public DateTime CreationTimeUtc { get; init; }

    public DateTime LastWriteTimeUtc { get; init; }

    public DateTime LastAccessTimeUtc { get; init; }
}
