namespace ImageFilters.Cmdlets;

/// <summary>A file or an array that is still taking pages.</summary>
internal interface IOpenResult
{
    ExportResult Result { get; }
}

/// <summary>The results that wait for more pages. Pages of several sources may come mixed, as out of ForEach-Object -Parallel.</summary>
internal sealed class OpenResults<T>(Ledger ledger)
    where T : class, IOpenResult
{
    /// <summary>Each holds a file open, and perhaps a PDF in memory. Where-Object can keep every source from being complete.</summary>
    private const int MostOpen = 32;

    /// <summary>The one that has waited longest for a page comes first.</summary>
    private readonly List<T> open = [];

    public T? Find(Predicate<T> takesPage)
    {
        T? found = open.FindLast(takesPage);
        if (found is not null)
        {
            open.Remove(found);
            open.Add(found);
        }

        return found;
    }

    public T Add(T result)
    {
        open.Add(result);
        return result;
    }

    public List<T> Take(Predicate<T> isDue)
    {
        List<T> due = open.FindAll(isDue);
        open.RemoveAll(due.Contains);
        return due;
    }

    /// <summary>Those whose source the ledger has all pages of. A combined file takes pages until the pipeline ends.</summary>
    /// <param name="current">The source whose page is passing.</param>
    /// <param name="onlyOthers">That page has not gone into its result yet.</param>
    public List<T> TakeFinished(LedgerEntry current, bool onlyOthers = false) => Take(waiting =>
        waiting.Result is { IsCombined: false, Sources: [var source] }
        && !(onlyOthers && source == current)
        && HasAllPages(source, current));

    /// <summary>The one that has to make room, though more of its pages may come.</summary>
    public T? TakeOldestIfFull() => open.Count > MostOpen ? Take(waiting => waiting == open[0])[0] : null;

    private bool HasAllPages(LedgerEntry source, LedgerEntry current)
    {
        // Until another source's picture comes, a page that the reader's pipeline has left out may still come to this one.
        if (source != current)
        {
            ledger.TakeOverFromReader(source);
        }

        return ledger.IsOver(source);
    }
}
