using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// Asks Linux to back a large block with 2 MB pages. A 12 MP picture is otherwise 9,000 page faults, which take longer than a fast filter does.
/// It is only advice: nothing depends on it, and other systems are not asked.
/// </summary>
internal static unsafe partial class HugePages
{
    private const int PageBytes = 2 << 20;
    private const int UseHugePages = 14;

    public static void Advise(void* start, long bytes)
    {
        long first = ((long)start + PageBytes - 1) & -PageBytes, end = ((long)start + bytes) & -PageBytes;
        if (OperatingSystem.IsLinux() && end > first)
        {
            _ = MemoryAdvice((nint)first, (nuint)(end - first), UseHugePages);
        }
    }

    /// <summary>An array that is not cleared. The collector does not move one that is large enough to matter.</summary>
    public static byte[] NewArray(int length)
    {
        byte[] array = GC.AllocateUninitializedArray<byte>(length);
        fixed (byte* start = array)
        {
            Advise(start, length);
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int MemoryAdvice(nint start, nuint bytes, int advice);
}
