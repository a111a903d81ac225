namespace ImageFilters.Cmdlets;

/// <summary>Files to pictures. A file is open only while it is read.</summary>
internal static class ImageLoader
{
    /// <summary>The samples that may wait decoded ahead of the pipeline.</summary>
    private const long ReadAheadBytes = 100 << 20;

    public static DecodedFile Read(ImageOrigin origin, int? frame, CancellationToken cancellation)
    {
        using Stream file = Open(ref origin);
        return ImageReader.Read(file, origin, frame, cancellation);
    }

    /// <summary>The one page that an origin describes.</summary>
    public static RasterImage ReadAgain(ImageOrigin origin, CancellationToken cancellation)
    {
        RasterImage page = Read(origin, origin.Page, cancellation).Pages[0];
        return page.WithOrigin(origin with { ContentHash = page.Origin?.ContentHash ?? 0 });
    }

    /// <summary>The picture that a result was made from; null if that is no longer in memory, and its file has been replaced or cannot be read.</summary>
    public static RasterImage? FindOriginal(RasterImage result, CancellationToken cancellation)
    {
        try
        {
            return result.Lineage.Original.Image
                ?? (result.Origin is { } origin && ReadAgain(origin, cancellation) is var again && again.Origin?.ContentHash == origin.ContentHash ? again : null);
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            return null;
        }
    }

    /// <summary>What a file's container says, with no pixel decoded.</summary>
    public static EncodedFile Inspect(ImageOrigin origin, CancellationToken cancellation)
    {
        using Stream file = Open(ref origin);
        return ImageReader.Open(file, origin.MaxMegapixels, cancellation).File;
    }

    /// <summary>Starts each file's reading shortly before its turn. A file that is done is not read.</summary>
    public static IEnumerable<(FileOrigin Origin, Task<(DecodedFile? File, Skip? Skip)> Reading)> ReadAhead(
        IReadOnlyList<FileOrigin> origins, int? frame, ResumePoint? resume, CancellationToken cancellation)
    {
        var started = new Queue<Task<(DecodedFile? File, Skip? Skip)>>();
        long ahead = 1;
        for (int turn = 0, next = 0; turn < origins.Count; turn++)
        {
            // Before more is read, so that it can take the room of the dead.
            GarbageBudget.CollectIfSpent();
            for (; next <= turn + ahead && next < origins.Count; next++)
            {
                FileOrigin origin = origins[next];
                started.Enqueue(Task.Run(() => resume?.Check(origin) is { } skip ? (null, skip) : ((DecodedFile?)Read(origin, frame, cancellation), (Skip?)null), cancellation));
            }

            Task<(DecodedFile? File, Skip? Skip)> reading = started.Dequeue();
            yield return (origins[turn], reading);
            if (reading is { IsCompletedSuccessfully: true, Result.File: { } file })
            {
                ahead = Math.Min(ReadAheadBytes / file.Pages.Sum(page => (long)page.Samples.Length), Math.Clamp(Environment.ProcessorCount / 2, 1, 4));
            }
        }
    }

    /// <summary>A pipe or a device has no length, and opening one could wait for ever.</summary>
    public static Stream Open(FileInfo file) =>
        file.Length == 0 ? Stream.Null : new FileStream(file.FullName, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);

    /// <summary>Notes the file's times in its origin, since reading changes one of them.</summary>
    private static Stream Open(ref ImageOrigin origin)
    {
        var source = (FileOrigin)origin;
        var file = new FileInfo(Links.Follow(source.File));
        origin = source with { Times = FileTimes.Of(file) };
        return Open(file);
    }
}
