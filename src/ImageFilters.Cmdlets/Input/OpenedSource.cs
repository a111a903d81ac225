namespace ImageFilters.Cmdlets;

/// <summary>A source whose turn is near. Unless it is done already, its first page has been decoded, and the others follow one at a time.</summary>
internal sealed class OpenedSource
{
    /// <summary>The samples that may wait decoded ahead of the pipeline. Two cores are kept busy by decoding one large picture while the last is encoded.</summary>
    private static readonly long ReadAheadBytes = Math.Min(Environment.ProcessorCount, 6) * (16L << 20);

    private readonly Queue<int> numbers = [];
    private readonly CancellationToken cancellation;
    private readonly long pageBytes;
    private readonly ReadingState? state;
    private PageReader? reader;
    private Task<DecodedPage>? next;

    public OpenedSource(SourceOrigin origin, int? frame, ResumePoint? resume, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Skip = origin is FileOrigin source ? resume?.Check(source) : null;
        if (Skip is not null)
        {
            return;
        }

        reader = ImageLoader.OpenPages(origin, frame, cancellation);
        int count = reader.Numbers.Count;
        numbers = new(reader.Numbers.Where(number => origin is not FileOrigin file || resume?.HasPage(file, number, count) != true));
        if (numbers.TryDequeue(out int first))
        {
            DecodedPage page = reader.Read(first, cancellation);
            (next, pageBytes, state) = (Task.FromResult(page), page.Image.Samples.Length, (page.Image.Origin as SourceOrigin)?.Reading);
        }
    }

    public Skip? Skip { get; }

    /// <summary>Starts each source's reading shortly before its turn.</summary>
    public static IEnumerable<(SourceOrigin Origin, Task<OpenedSource> Opening)> ReadAhead(
        IReadOnlyList<SourceOrigin> origins, int? frame, ResumePoint? resume, CancellationToken cancellation)
    {
        var started = new Queue<Task<OpenedSource>>();
        long ahead = Environment.ProcessorCount > 2 ? 1 : 0, lastBytes = 0;
        for (int turn = 0, unstarted = 0; turn < origins.Count; turn++)
        {
            GarbageBudget.CollectIfSpent(lastBytes);
            for (; unstarted <= turn + ahead && unstarted < origins.Count; unstarted++)
            {
                SourceOrigin origin = origins[unstarted];
                started.Enqueue(Task.Run(() => new OpenedSource(origin, frame, resume, cancellation), cancellation));
            }

            Task<OpenedSource> opening = started.Dequeue();
            yield return (origins[turn], opening);
            if (opening is { IsCompletedSuccessfully: true, Result.pageBytes: > 0 and var bytes })
            {
                (ahead, lastBytes) = (Math.Min(ReadAheadBytes / bytes, Math.Clamp(Environment.ProcessorCount / 2, 1, 4)), bytes);
            }
        }
    }

    /// <summary>The next page, or null after the last. The one after it is decoded meanwhile.</summary>
    public DecodedPage? TakePage()
    {
        DecodedPage? page;
        try
        {
            page = next?.WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch
        {
            state?.HasFailed = true;
            throw;
        }

        if (reader is { } pages && numbers.TryDequeue(out int number))
        {
            GarbageBudget.CollectIfSpent();
            next = Task.Run(() => pages.Read(number, cancellation), cancellation);
        }
        else
        {
            (next, reader) = (null, null);
        }

        return page;
    }
}
