namespace ImageFilters.Codecs;

/// <summary>A finished file, as the pieces that it was made of. They go to the disk as they are, which saves a copy of the whole.</summary>
internal sealed class FilePieces(params ReadOnlyMemory<byte>[] pieces)
{
    public IReadOnlyList<ReadOnlyMemory<byte>> All => pieces;

    public long Length { get; } = pieces.Sum(piece => (long)piece.Length);

    public static implicit operator FilePieces(byte[] whole) => new(whole);

    public byte[] ToArray()
    {
        byte[] whole = Length <= Array.MaxLength ? new byte[Length] : throw FileBytes.TooLarge();
        Span<byte> rest = whole;
        foreach (ReadOnlyMemory<byte> piece in pieces)
        {
            piece.Span.CopyTo(rest);
            rest = rest[piece.Length..];
        }

        return whole;
    }
}
