namespace ImageFilters.Cmdlets;

/// <summary>
/// Collects dead pictures between files. Left alone on a machine with free memory, the collector lets more than a gigabyte of them pile up,
/// and a module cannot change its host's settings.
/// </summary>
internal static class GarbageBudget
{
    private const long LeastBudget = 64 << 20;

    private static long due = GC.GetTotalAllocatedBytes() + LeastBudget;

    /// <param name="coming">The bytes that are about to be allocated, and can then take the room of the dead.</param>
    public static void CollectIfSpent(long coming = 0)
    {
        if (GC.GetTotalAllocatedBytes() + coming >= Volatile.Read(ref due))
        {
            GC.Collect();

            // A collection costs in proportion to what lives, so a session that holds much is collected seldom.
            Volatile.Write(ref due, GC.GetTotalAllocatedBytes() + Math.Max(LeastBudget, GC.GetTotalMemory(forceFullCollection: false) / 4));
        }
    }
}
