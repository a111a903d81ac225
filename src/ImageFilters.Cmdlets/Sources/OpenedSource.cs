using System.Diagnostics;

namespace ImageFilters.Cmdlets;

/// <summary>A source whose turn is near. Unless it is done already, its first page has been decoded, and the others follow one at a time.</summary>
internal sealed class OpenedSource
{
    private readonly Queue<int> numbers = [];
    private readonly CancellationToken cancellation;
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

        long start = Stopwatch.GetTimestamp();
        reader = ImageLoader.OpenPages(origin, frame, cancellation);
        int count = frame is null ? reader.PageCount : 1;
        numbers = new(reader.Numbers.Where(number => origin is not FileOrigin file || resume?.HasPage(file, number, count) != true));
        if (!numbers.TryDequeue(out int first))
        {
            Skip = ResumePoint.Done;
            return;
        }

        DecodedPage page = reader.Read(first, cancellation);
        (next, Origin, PageBytes) = (Task.FromResult(page), page.Image.Origin as SourceOrigin, page.Image.Samples.Length);
        DecodingTime = Stopwatch.GetElapsedTime(start);
    }

    public Skip? Skip { get; }

    /// <summary>That of its first page.</summary>
    public SourceOrigin? Origin { get; }

    /// <summary>The size of its first page's samples.</summary>
    public long PageBytes { get; }

    /// <summary>How long it took to read the source and decode its first page.</summary>
    public TimeSpan DecodingTime { get; }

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
            Origin?.Reading.HasFailed = true;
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
