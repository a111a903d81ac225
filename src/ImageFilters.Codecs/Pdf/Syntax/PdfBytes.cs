namespace ImageFilters.Codecs;

/// <summary>Bytes for the lexer, a block at a time. All its loops pass through here, so this is where they are bounded.</summary>
/// <param name="length">Of the file.</param>
/// <param name="blockBytes">Of every block but the last.</param>
/// <param name="fetch">Gives a block by its index. It need stay valid only until the next is fetched.</param>
internal sealed class PdfBytes(long length, int blockBytes, Func<int, ReadOnlyMemory<byte>> fetch)
{
    /// <summary>A sound file is parsed once, and a damaged one searched a few times.</summary>
    private long stepsLeft = 20_000_000 + 16 * length;

    private ReadOnlyMemory<byte> block;
    private long blockAt;

    public long Length => length;

    /// <summary>A byte, or -1 outside the file.</summary>
    public int this[long at] => --stepsLeft < 0
        ? throw new InvalidDataException("its objects are not where its table says")
        : at >= 0 && at < length ? From(at)[0] : -1;

    public static PdfBytes Of(byte[] all) => new(all.Length, int.MaxValue, _ => all);

    public static PdfBytes Of(FileBytes file)
    {
        const int BlockBytes = 1 << 16;
        return new PdfBytes(file.Length, BlockBytes, Fetch);

        ReadOnlyMemory<byte> Fetch(int index) =>
            file.Slice((long)index * BlockBytes, Math.Min(BlockBytes, file.Length - (long)index * BlockBytes));
    }

    public bool Has(string word, long at)
    {
        int count = 0;
        while (count < word.Length && this[at + count] == word[count])
        {
            count++;
        }

        return count == word.Length;
    }

    /// <summary>The first place of a word from one place towards another, which may be the earlier; null if it is not there.</summary>
    public long? Find(string word, long from, long to)
    {
        for (long at = from, step = Math.Sign(to - from); at != to; at += step)
        {
            if (Has(word, at))
            {
                return at;
            }
        }

        return null;
    }

    /// <summary>As many of the bytes as there are.</summary>
    public byte[] Read(long at, int count)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Clamp(length - at, 0, count));
        for (int done = 0; done < bytes.Length;)
        {
            ReadOnlySpan<byte> piece = From(at + done);
            piece = piece[..Math.Min(piece.Length, bytes.Length - done)];
            piece.CopyTo(bytes.AsSpan(done));
            done += piece.Length;
        }

        return bytes;
    }

    private ReadOnlySpan<byte> From(long at)
    {
        if (at < blockAt || at >= blockAt + block.Length)
        {
            // A fetch that fails may have overwritten the old block.
            block = default;
            (block, blockAt) = (fetch((int)(at / blockBytes)), at - at % blockBytes);
        }

        return block.Span[(int)(at - blockAt)..];
    }
}
