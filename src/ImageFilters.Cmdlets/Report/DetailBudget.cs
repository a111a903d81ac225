namespace ImageFilters.Cmdlets;

/// <summary>
/// Shares the bytes of a page among its pictures, in the order of the list: first a thumbnail for each, then a reduced view for each,
/// and then full detail for as many as it lasts.
/// </summary>
internal static class DetailBudget
{
    /// <summary>The rows, with the layers that they get.</summary>
    public static ReportRow[] Share(IEnumerable<ReportRow> ranked, long bytes)
    {
        ReportRow[] rows = [.. ranked];
        Offer((row, stored) => row with { Thumbnail = stored.Thumbnail.Id });
        Offer(AtLeastReduced);
        Offer(InFull);
        return rows;

        void Offer(Func<ReportRow, StoredPicture, ReportRow> improve)
        {
            for (int index = 0; index < rows.Length; index++)
            {
                ReportRow better = rows[index].Stored is { } stored ? improve(rows[index], stored) : rows[index];
                long more = CostOf(better) - CostOf(rows[index]);
                if (more <= bytes)
                {
                    rows[index] = better;
                    bytes -= more;
                }
            }
        }
    }

    /// <summary>A small picture costs less in full than reduced with its spots, and so does a black-and-white one.</summary>
    private static ReportRow AtLeastReduced(ReportRow row, StoredPicture stored)
    {
        ReportRow full = InFull(row, stored);
        ReportRow reduced = stored.Reduced is { } layers ? row with { Detail = Detail.Reduced, Layers = layers } : full;
        return full.Detail == Detail.Full && CostOf(full) <= CostOf(reduced) ? full : reduced;
    }

    private static ReportRow InFull(ReportRow row, StoredPicture stored) =>
        stored.Full is { } full ? row with { Detail = Detail.Full, Layers = full } : row;

    private static long CostOf(ReportRow row) =>
        (row is { Thumbnail: not null, Stored: { } stored } ? stored.Thumbnail.Cost : 0) + row.Layers.Sum(layer => layer.Cost);
}

/// <summary>
/// Knows during a run which pictures can still get one level of detail: those that fit with all that outrank them.
/// The others are not encoded at that level, which spares most of the work in a large batch.
/// </summary>
internal sealed class Shortlist(long bytes)
{
    private readonly PriorityQueue<long, (RowKind, double)> lowestFirst = new(Comparer<(RowKind, double)>.Create((a, b) => b.CompareTo(a)));
    private long total;
    private (RowKind, double)? firstRefused;

    public bool Admits(ReportRow row) => firstRefused is not { } refused || row.Rank.CompareTo(refused) < 0;

    public void Add(ReportRow row, long cost)
    {
        // A picture that is too large by itself must not shut out all below it.
        if (cost > bytes)
        {
            return;
        }

        lowestFirst.Enqueue(cost, row.Rank);
        total += cost;
        while (lowestFirst.TryPeek(out long lowest, out (RowKind, double) rank) && total - lowest > bytes)
        {
            lowestFirst.Dequeue();
            total -= lowest;
            firstRefused = rank;
        }
    }
}
