namespace ImageFilters.Codecs;

/// <summary>A file whose container has been read and whose pixels have not.</summary>
internal sealed record EncodedFile(IReadOnlyList<EncodedPage> Pages)
{
    /// <summary>The pages are the frames of an animation.</summary>
    public bool IsAnimated { get; init; }

    /// <summary>The file carries the mark of a run that wrote it over its own source.</summary>
    public bool IsMarkedInPlace { get; init; }

    public ulong ContentHash { get; init; }

    /// <summary>What the file holds that reading it leaves behind.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>One page as it is stored, before it is turned upright.</summary>
internal sealed record EncodedPage(int Width, int Height, ImageMetadata Metadata, Func<CancellationToken, RasterImage> Decode)
{
    /// <summary>The most pixels that the file's bytes could describe. A header that claims more is not believed.</summary>
    public double MostPixels { get; init; } = double.PositiveInfinity;

    /// <summary>The EXIF orientation, 1 to 8.</summary>
    public int Orientation { get; init; } = ExifBlock.ReadOrientation(Metadata.Exif);
}
