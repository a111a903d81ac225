using System.Diagnostics;

namespace ImageFilters.Benchmarks;

/// <summary>One piece of our work, the peer's that it is held against, and the most that the ratio of their times may be.</summary>
internal sealed record Race(string Work, Action Ours, string Peer, Action Theirs, double Limit)
{
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(3);

    /// <summary>The two take turns, so that both meet the same machine. The first turn warms up, and the median of the rest counts.</summary>
    public string Run()
    {
        List<(double Ours, double Theirs)> turns = [];
        for (var clock = Stopwatch.StartNew(); turns.Count < 2 || (turns.Count < 4 && clock.Elapsed < 5 * Budget) || clock.Elapsed < Budget;)
        {
            turns.Add((Time(Ours), Time(Theirs)));
        }

        double ours = Median(turns.Skip(1).Select(turn => turn.Ours)), theirs = Median(turns.Skip(1).Select(turn => turn.Theirs));
        return $"| {Work} | {ours:0} ms | {Peer} | {theirs:0} ms | {ours / theirs:0.00#} | {Limit:0.###}{(ours / theirs > Limit ? ", missed" : "")} |";
    }

    private static double Median(IEnumerable<double> times) => times.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    private static double Time(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
