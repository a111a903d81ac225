namespace ImageFilters.Cmdlets;

/// <summary>Sources to pictures. A file is open only while its bytes are read.</summary>
internal static class ImageLoader
{
    /// <summary>Checks a source's structure, and decodes no page yet.</summary>
    public static PageReader OpenPages(SourceOrigin source, int? frame, CancellationToken cancellation) =>
        Reading(source, (content, origin) => ImageReader.OpenPages(content, origin, frame, cancellation));

    /// <summary>As <see cref="OpenPages"/>, but it also takes a PDF that has no picture.</summary>
    public static PageReader OpenDocument(SourceOrigin source, int? frame, CancellationToken cancellation) =>
        Reading(source, (content, origin) => ImageReader.OpenDocument(content, origin, frame, cancellation));

    public static ImageInfo ReadInfo(SourceOrigin source, CancellationToken cancellation) =>
        Reading(source, (content, origin) => ImageReader.ReadInfo(content, origin, cancellation));

    public static bool IsMarkedAsResult(SourceOrigin source, CancellationToken cancellation) => Reading(source, (content, origin) =>
        ImageReader.Open(content, origin.MaxMegapixels, cancellation, origin.Reopener).File.IsMarkedAsResult);

    /// <summary>The origin that a source's pictures would have if it were read now. It decodes nothing.</summary>
    public static SourceOrigin Identify(SourceOrigin source) =>
        Reading(source, (content, origin) => origin with { ContentHash = ImageReader.HashOf(content) });

    /// <summary>True for a result that was written beside its sources. A file that cannot be read is not taken for one.</summary>
    public static bool IsMarkedBeside(string path)
    {
        try
        {
            using Stream content = Open(new FileInfo(Links.Follow(path)));
            return ImageReader.IsMarkedBeside(content);
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            return false;
        }
    }

    /// <summary>The one page that an origin describes.</summary>
    public static RasterImage ReadAgain(SourceOrigin origin, CancellationToken cancellation)
    {
        RasterImage page = OpenPages(origin, origin.Page, cancellation).Read(origin.Page, cancellation).Image;
        ulong hash = page.Origin?.ContentHash ?? 0;
        return page.WithOrigin(origin with { ContentHash = hash, Part = 1, PartCount = 1, IsPart = false });
    }

    /// <summary>The picture that a result was made from; null if that is no longer in memory, and its file has been replaced or cannot be read.</summary>
    public static RasterImage? FindOriginal(RasterImage result, CancellationToken cancellation)
    {
        RasterImage? original = result.Lineage.Original.Image;
        if (original is not null || result.Origin is not SourceOrigin origin)
        {
            return original;
        }

        try
        {
            return ReadAgain(origin, cancellation) is var again && again.Origin?.ContentHash == origin.ContentHash ? again : null;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            return null;
        }
    }

    /// <summary>A pipe or a device has no length, and opening one could wait for ever.</summary>
    public static Stream Open(FileInfo file) =>
        file.Length == 0
            ? Stream.Null
            : new FileStream(file.FullName, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);

    private static T Reading<T>(SourceOrigin source, Func<Stream, SourceOrigin, T> read)
    {
        (Stream content, SourceOrigin origin) = source.Open();
        using (content)
        {
            return read(content, origin);
        }
    }
}
