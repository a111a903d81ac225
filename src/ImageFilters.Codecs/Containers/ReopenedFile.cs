using System.IO.Hashing;

namespace ImageFilters.Codecs;

/// <summary>
/// A file that is too large to keep in memory. It is opened again for each block, so no handle is held, and a block that is not what it
/// was at first is an error. It is for one thread at a time.
/// </summary>
internal sealed class ReopenedFile
{
    public const int BlockBytes = 1 << 20;

    /// <summary>A page's description and its data lie apart, so a few blocks are wanted in turn.</summary>
    private const int KeptBlocks = 6;

    private readonly Func<Stream> reopen;
    private readonly List<ulong> hashes = [];
    private readonly List<(int Index, byte[] Bytes)> kept = [];

    public ReopenedFile(FileBytes file, Func<Stream> reopen, CancellationToken cancellation)
    {
        (this.reopen, Length) = (reopen, file.Length);
        var whole = new XxHash3();
        byte[] buffer = new byte[BlockBytes];
        for (int index = 0; LengthOf(index) > 0; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<byte> block = buffer.AsSpan(0, LengthOf(index));
            file.CopyTo((long)index * BlockBytes, block);
            hashes.Add(XxHash3.HashToUInt64(block));
            whole.Append(block);
        }

        ContentHash = whole.GetCurrentHashAsUInt64();
    }

    public long Length { get; }

    public ulong ContentHash { get; }

    /// <summary>It is valid until the next is asked for.</summary>
    public ReadOnlyMemory<byte> Block(int index)
    {
        int slot = kept.FindIndex(block => block.Index == index);
        byte[] bytes = slot < 0 && kept.Count < KeptBlocks ? new byte[BlockBytes] : Take(Math.Max(slot, 0));
        Memory<byte> block = bytes.AsMemory(0, LengthOf(index));
        if (slot < 0)
        {
            Load(index, block.Span);
        }

        kept.Add((index, bytes));
        return block;
    }

    public void CopyTo(long at, Span<byte> target)
    {
        for (int count; !target.IsEmpty; at += count, target = target[count..])
        {
            ReadOnlySpan<byte> rest = Block((int)(at / BlockBytes)).Span[(int)(at % BlockBytes)..];
            count = Math.Min(rest.Length, target.Length);
            rest[..count].CopyTo(target);
        }
    }

    private int LengthOf(int index) => (int)Math.Min(BlockBytes, Length - (long)index * BlockBytes);

    private byte[] Take(int slot)
    {
        byte[] bytes = kept[slot].Bytes;
        kept.RemoveAt(slot);
        return bytes;
    }

    private void Load(int index, Span<byte> block)
    {
        using Stream file = reopen();
        file.Position = (long)index * BlockBytes;
        if (file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) < block.Length || XxHash3.HashToUInt64(block) != hashes[index])
        {
            throw new IOException("It has changed while its pages were being read. Run the command again.");
        }
    }
}
