namespace ImageFilters.Codecs;

/// <summary>Takes what a decompressor gives, up to a limit. The decompressor stops once that is passed.</summary>
internal sealed class BoundedBuffer(long expectedBytes, long mostBytes)
{
    private readonly long limit = Math.Clamp(mostBytes, 0, Array.MaxLength);
    private byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Clamp(Math.Min(expectedBytes, mostBytes), 0, Array.MaxLength));

    public int Length { get; private set; }

    public Memory<byte> Written => bytes.AsMemory(0, Length);

    public bool HasOverflowed { get; private set; }

    /// <summary>Room at the end, for the caller to fill. Past the limit, what it is filled with is not kept.</summary>
    public Span<byte> Append(int count)
    {
        long length = (long)Length + count;
        if (length > limit)
        {
            HasOverflowed = true;
            return new byte[count];
        }

        if (length > bytes.Length)
        {
            Array.Resize(ref bytes, (int)Math.Min(limit, 2 * length));
        }

        Length += count;
        return bytes.AsSpan(Length - count, count);
    }

    public void Write(ReadOnlySpan<byte> data) => data.CopyTo(Append(data.Length));
}
