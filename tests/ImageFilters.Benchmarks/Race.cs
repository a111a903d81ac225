namespace ImageFilters.Benchmarks;

/// <summary>One piece of our work, the peer's that it is held against, and the most that the ratio of their times may be.</summary>
internal sealed record Race(string Work, Action Ours, string Peer, Action Theirs, double Limit)
{
    /// <summary>A table's rows. Races that share a peer take turns with it together.</summary>
    public static IEnumerable<string> Run(IEnumerable<Race> races) => races.GroupBy(race => race.Peer).SelectMany(group =>
    {
        double[] times = Timing.Medians([.. group.Select(race => race.Ours), group.First().Theirs]);
        return group.Select((race, index) => race.Row(times[index], times[^1]));
    });

    private string Row(double ours, double theirs) =>
        $"| {Work} | {ours:0} ms | {Peer} | {theirs:0} ms | {ours / theirs:0.00#} | {Limit:0.###}{(ours / theirs > Limit ? ", missed" : "")} |";
}
