using System.Diagnostics;

namespace ImageFilters.Cmdlets;

/// <summary>A source whose turn is near. Unless it is done already, its first page has been decoded, and the others follow one at a time.</summary>
internal sealed class OpenedSource
{
    private readonly Queue<int> numbers = [];
    private readonly CancellationToken cancellation;
    private PageReader? reader;
    private Task<DecodedPage>? next;

    public OpenedSource(SourceOrigin source, Intake intake, int? frame, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Skip = intake.SkipFor(source);
        if (Skip is not null)
        {
            return;
        }

        long start = Stopwatch.GetTimestamp();
        reader = ImageLoader.OpenDocument(intake.Enlist(source), frame, cancellation);
        (Origin, NoPicture) = ((SourceOrigin)reader.Origin with { Page = frame ?? 1 }, reader.NoPicture);
        ILookup<bool, int> byDone =
            reader.Numbers.ToLookup(number => Origin is FileOrigin file && intake.Resume?.HasPage(file, number) == true);
        (DonePages, numbers) = ([.. byDone[true]], new(byDone[false]));
        if (numbers.TryPeek(out int first))
        {
            DecodedPage page = reader.Read(first, cancellation);
            (next, PageBytes, DecodingTime) = (Task.FromResult(page), page.Image.Samples.Length, Stopwatch.GetElapsedTime(start));
        }
        else if (DonePages.Count > 0)
        {
            Skip = Skip.Done;
        }
    }

    public Skip? Skip { get; }

    /// <summary>What its pages' origins share.</summary>
    public SourceOrigin? Origin { get; }

    /// <summary>Why a document has no page to give.</summary>
    public ImageException? NoPicture { get; }

    /// <summary>The pages whose files an earlier run has written.</summary>
    public IReadOnlyList<int> DonePages { get; } = [];

    /// <summary>The pages that have not been handed on.</summary>
    public IReadOnlyCollection<int> PagesToCome => numbers;

    /// <summary>The size of its first page's samples.</summary>
    public long PageBytes { get; }

    /// <summary>How long it took to read the source and decode its first page.</summary>
    public TimeSpan DecodingTime { get; }

    /// <summary>The next page, or null after the last. The one after it is decoded meanwhile.</summary>
    public DecodedPage? TakePage()
    {
        DecodedPage? page = next is null ? null : Background.Await(next, cancellation);
        if (numbers.TryDequeue(out _) && reader is { } pages && numbers.TryPeek(out int number))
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
