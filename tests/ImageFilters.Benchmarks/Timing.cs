using System.Diagnostics;

namespace ImageFilters.Benchmarks;

internal static class Timing
{
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(2);

    public static string Conditions => $"{Environment.ProcessorCount} threads, {(Lanes.AreWide ? "with" : "without")} AVX-512";

    /// <summary>In milliseconds, of at least five runs after one to warm up. The works take turns, so that a machine whose speed drifts favours none.</summary>
    public static double[] Medians(params Action[] works)
    {
        Array.ForEach(works, work => work());
        List<double[]> rounds = [];
        while (rounds.Count < 5 || rounds.Sum(round => round.Sum()) < works.Length * Budget.TotalMilliseconds)
        {
            rounds.Add([.. works.Select(Time)]);
        }

        return [.. works.Select((_, index) => rounds.Select(round => round[index]).Order().ElementAt(rounds.Count / 2))];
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
