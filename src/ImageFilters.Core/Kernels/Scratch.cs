using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// One worker's memory, outside the garbage collector. A kernel asks for the same blocks in the same order on every tile,
/// so each is allocated once. A block holds whatever its last use left there.
/// </summary>
internal sealed unsafe class Scratch : IDisposable
{
    private readonly List<(nint Start, nuint Bytes)> blocks = [];

    /// <summary>The number of blocks in use. Setting it back frees those taken since.</summary>
    public int Used { get; set; }

    public T* Take<T>(long count)
        where T : unmanaged
    {
        // Staggered starts keep equal positions of different planes out of the same cache set.
        int stagger = Used * 5 % 64 * Prefetch.CacheLine;
        nuint bytes = checked((nuint)(count * sizeof(T) + stagger));
        if (Used == blocks.Count)
        {
            blocks.Add(default);
        }

        if (blocks[Used].Bytes < bytes)
        {
            void* larger = NativeMemory.AlignedAlloc(bytes, Prefetch.CacheLine);
            NativeMemory.Clear(larger, bytes);
            NativeMemory.AlignedFree((void*)blocks[Used].Start);
            blocks[Used] = ((nint)larger, bytes);
        }

        return (T*)(blocks[Used++].Start + stagger);
    }

    public void Dispose()
    {
        blocks.ForEach(block => NativeMemory.AlignedFree((void*)block.Start));
        blocks.Clear();
    }
}
