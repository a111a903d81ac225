namespace ImageFilters.Benchmarks;

/// <summary>One piece of our work, the peer's that it is held against, and the most that the ratio of their times may be.</summary>
internal sealed record Race(string Work, Action Ours, string Peer, Action Theirs, double Limit)
{
    private const double SlowMilliseconds = 1500;

    /// <summary>Several races share a slow peer, which is timed once.</summary>
    private static readonly Dictionary<string, double> PeerTimes = [];

    public string Run()
    {
        double[] times = PeerTimes.TryGetValue(Peer, out double known) && known > SlowMilliseconds ? [Timing.Medians(Ours)[0], known] : Timing.Medians(Ours, Theirs);
        (double ours, double theirs) = (times[0], PeerTimes[Peer] = times[1]);
        return $"| {Work} | {ours:0} ms | {Peer} | {theirs:0} ms | {ours / theirs:0.00#} | {Limit:0.###}{(ours / theirs > Limit ? ", missed" : "")} |";
    }
}
