namespace ImageFilters.Codecs;

/// <summary>What a file's headers say of its first picture, as it is stored.</summary>
internal sealed record FileHeader(int Width, int Height, int PageCount, Func<ImageMetadata> ReadMetadata);

/// <summary>A file whose container has been read and whose pixels have not.</summary>
internal sealed record EncodedFile(IReadOnlyList<EncodedPage> Pages)
{
    /// <summary>The pages are the frames of an animation.</summary>
    public bool IsAnimated { get; init; }

    /// <summary>The file carries the mark of a run that wrote it over its own source.</summary>
    public bool IsMarkedAsResult { get; init; }

    public ulong ContentHash { get; init; }

    /// <summary>All that it holds, where that is more than its pictures.</summary>
    public SourceDocument? Document { get; init; }

    /// <summary>Why a document has no page that is a picture. It can still be passed on as it is.</summary>
    public ImageException? NoPicture { get; init; }

    /// <summary>What a reader of all its pages should be told.</summary>
    public string? Warning { get; init; }
}

/// <summary>One page as it is stored. <paramref name="Decode"/> gives its pixels with its metadata, not yet turned upright.</summary>
internal sealed record EncodedPage(int Width, int Height, Func<CancellationToken, RasterImage> Decode)
{
    /// <summary>Holds the number of a document's page of text or drawings.</summary>
    public static EncodedPage NoPicture { get; } = new(0, 0, _ => throw new InvalidOperationException("The page is no picture."));

    /// <summary>How many pixels must be decoded, where that is more than the page shows.</summary>
    public double DecodedPixels { get; init; }

    /// <summary>The most pixels that the file's bytes could describe. A header that claims more is not believed.</summary>
    public double MostPixels { get; init; } = double.PositiveInfinity;

    /// <summary>Throws for whatever is wrong with the page that can be seen without decoding it.</summary>
    public Action? Check { get; init; }
}
