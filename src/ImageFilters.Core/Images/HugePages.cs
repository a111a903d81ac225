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

    /// <summary>
    /// An array that is not cleared. A large one is pinned, which also keeps it on a heap apart from the files' bytes:
    /// those would take a piece of a dead picture's room, and the next picture would no longer fit there.
    /// </summary>
    public static byte[] NewArray(int length)
    {
        byte[] array = GC.AllocateUninitializedArray<byte>(length, pinned: length > PageBytes);
        fixed (byte* start = array)
        {
            Advise(start, length);
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int MemoryAdvice(nint start, nuint bytes, int advice);
}
