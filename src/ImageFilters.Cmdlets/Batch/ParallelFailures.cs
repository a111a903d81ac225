using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Gathers the sources that fail on the threads that an export's pipeline has started, as ForEach-Object -Parallel does.
/// A command there cannot see the export, and a source that fails gives no picture that could lead to its reader's ledger.
/// </summary>
internal sealed class ParallelFailures
{
    /// <summary>A thread inherits this from the one that started it, so unrelated jobs never see it.</summary>
    private static readonly AsyncLocal<ParallelFailures[]?> Inherited = new();

    private readonly ConcurrentQueue<(string Source, Exception Error)> failures = new();
    private readonly Thread pipeline = Thread.CurrentThread;
    private volatile bool isClosed;

    /// <summary>It must be made with its command, since ForEach-Object starts its threads before any later command begins.</summary>
    public ParallelFailures() => Inherited.Value = [.. Open, this];

    public IEnumerable<(string Source, Exception Error)> Gathered => failures;

    private static IEnumerable<ParallelFailures> Open => (Inherited.Value ?? []).Where(gatherer => !gatherer.isClosed);

    /// <summary>For a command that sees no export after it. On an export's own thread, such a command feeds a variable.</summary>
    public static void Add(string source, Exception error)
    {
        foreach (ParallelFailures gatherer in Open.Where(gatherer => gatherer.pipeline != Thread.CurrentThread))
        {
            gatherer.failures.Enqueue((source, error));
        }
    }

    public void Close() => isClosed = true;
}
