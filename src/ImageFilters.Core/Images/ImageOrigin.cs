namespace ImageFilters;

/// <summary>Where a picture was read from. Whoever reads it may derive from this, and gets the same type back on each result.</summary>
/// <param name="Path">Null for a picture that came as bytes.</param>
internal record ImageOrigin(string? Path)
{
    public int Page { get; init; } = 1;

    public int PageCount { get; init; } = 1;

    /// <summary>How many of the pages are pictures, where some are not, as in a PDF.</summary>
    public int? PictureCount { get; init; }

    /// <summary>True where this page alone was asked for, so that no others will follow.</summary>
    public bool IsPicked { get; init; }

    public double MaxMegapixels { get; init; } = PixelLimit.DefaultMegapixels;

    /// <summary>Tells whether the source has been replaced since, which a file's times cannot after -KeepTimestamp.</summary>
    public ulong ContentHash { get; init; }
}
