using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>
/// A tile's rows lie far apart and are too short for the processor to notice that they are read in order, so it is told what comes next.
/// </summary>
internal static unsafe class Prefetch
{
    public const int RowsAhead = 3;
    public const int CacheLine = 64;

    /// <summary>Only a hint, so the bytes may lie anywhere.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Line(void* at)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(at);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Bytes(void* start, nint count)
    {
        for (nint at = 0; Sse.IsSupported && at < count + CacheLine; at += CacheLine)
        {
            Line((byte*)start + at);
        }
    }
}
