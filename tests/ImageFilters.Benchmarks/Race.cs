using System.Diagnostics;

namespace ImageFilters.Benchmarks;

/// <summary>One piece of our work, the peer's that it is held against, and the most that the ratio of their times may be.</summary>
internal sealed record Race(string Work, Action Ours, string Peer, Action Theirs, double Limit)
{
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(2);

    /// <summary>Several races share a slow peer, which is timed once.</summary>
    private static readonly Dictionary<string, double> PeerTimes = [];

    public string Run()
    {
        double ours = Median(Ours), theirs = PeerTimes.TryGetValue(Peer, out double known) ? known : PeerTimes[Peer] = Median(Theirs);
        return $"| {Work} | {ours:0} ms | {Peer} | {theirs:0} ms | {ours / theirs:0.00#} | {Limit:0.###}{(ours / theirs > Limit ? ", missed" : "")} |";
    }

    /// <summary>The median of at least three runs, after one to warm up.</summary>
    private static double Median(Action work)
    {
        work();
        List<double> times = [];
        while (times.Count < 3 || times.Sum() < Budget.TotalMilliseconds)
        {
            times.Add(Time(work));
        }

        return times.Order().ElementAt(times.Count / 2);
    }

    private static double Time(Action work)
    {
        // As the module does between files.
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
