namespace ImageFilters.Codecs;

/// <summary>A file's bytes: all in memory, or fetched as they are asked for, so that headers are read without the pixels.</summary>
internal sealed class FileBytes
{
    private const int WindowBytes = 1 << 16;

    private readonly Action<long, Span<byte>>? fetch;
    private ReadOnlyMemory<byte> window;
    private long windowAt;

    public FileBytes(ReadOnlyMemory<byte> all) => (window, Length) = (all, all.Length);

    /// <summary>The file starts at the stream's position.</summary>
    public FileBytes(Stream stream)
    {
        long start = stream.Position;
        Length = Math.Max(0, stream.Length - start);
        fetch = (at, target) =>
        {
            stream.Position = start + at;
            stream.ReadExactly(target);
        };
    }

    public FileBytes(ReopenedFile file) => (fetch, Length) = (file.CopyTo, file.Length);

    public long Length { get; }

    public bool Holds(long at, long count) => at >= 0 && count >= 0 && count <= Array.MaxLength && at <= Length - count;

    public ReadOnlyMemory<byte> Slice(long at, long count)
    {
        if (!Holds(at, count))
        {
            throw new EndOfStreamException("it ends within a header");
        }

        if (fetch is not null && (at < windowAt || at + count > windowAt + window.Length))
        {
            byte[] fetched = GC.AllocateUninitializedArray<byte>((int)Math.Max(count, Math.Min(WindowBytes, Length - at)));
            CopyTo(at, fetched);
            (window, windowAt) = (fetched, at);
        }

        return window.Slice((int)(at - windowAt), (int)count);
    }

    public void CopyTo(long at, Span<byte> target)
    {
        if (fetch is null)
        {
            Slice(at, target.Length).Span.CopyTo(target);
        }
        else
        {
            fetch(at, target);
        }
    }

    /// <summary>As many of the first bytes as there are.</summary>
    public ReadOnlyMemory<byte> Start(long most) => Slice(0, Math.Min(most, Length));

    public ReadOnlyMemory<byte> All() => Length <= Array.MaxLength ? Slice(0, Length) : throw TooLarge();

    public static ImageException TooLarge() => new(ImageFault.ImageTooLarge, "The file is too large: over 2 GB.");
}
