namespace ImageFilters.Cmdlets;

/// <summary>Counts what becomes of a run's pictures. The filters of ForEach-Object -Parallel report to it from several threads.</summary>
internal sealed class Tally
{
    private readonly Lock gate = new();
    private readonly HashSet<string> failed = [], read = [];
    private int written, unchanged, skipped, blank;
    private long bytesIn, bytesOut;

    public ExportSummary Summary
    {
        get
        {
            lock (gate)
            {
                return new ExportSummary(written, unchanged, skipped, failed.Count, blank, bytesIn, bytesOut);
            }
        }
    }

    /// <summary>A source whose pages become several files is counted once among the bytes read.</summary>
    public void CountWritten(ResultFacts result, long length)
    {
        lock (gate)
        {
            written++;
            unchanged += result.Changed ? 0 : 1;
            bytesIn += result.Sources.Where(source => read.Add(source.Label)).Sum(source => source.Length);
            bytesOut += length;
        }
    }

    /// <summary>A source counts once, however many of its pages fail.</summary>
    public void CountFailed(string source)
    {
        lock (gate)
        {
            failed.Add(source);
        }
    }

    public void CountSkipped() => Interlocked.Increment(ref skipped);

    public void CountBlank() => Interlocked.Increment(ref blank);
}
