namespace ImageFilters;

internal static class Compilation
{
    /// <summary>
    /// Optimised from its first call, and never inlined: within a small caller the compiler's inlining budget runs out,
    /// and the loop's vector operators become calls.
    /// </summary>
    public const MethodImplOptions HotLoop = AggressiveOptimization | NoInlining;
}
