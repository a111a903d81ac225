namespace ImageFilters.Codecs;

/// <summary>A directory as it is stored: the tags whose values lie within the file, and the fields of those whose values do not.</summary>
internal sealed record TiffDirectory(
    long At, long Length, IReadOnlyDictionary<TiffField, Tag> Tags, IReadOnlyList<TiffField> Lost, long NextAt)
{
    public Tag? this[TiffField field] => Tags.GetValueOrDefault(field);

    public long Number(TiffField field, long fallback) => this[field]?.Number() ?? fallback;
}

/// <summary>Reads the directories of a TIFF file, classic or big, or of an EXIF block, which has the same structure.</summary>
internal sealed class TiffStructure
{
    private const int MaxEntries = 4096;

    private readonly int pointerBytes;
    private readonly int countBytes;
    private readonly int entryBytes;

    public TiffStructure(FileBytes file)
    {
        ReadOnlySpan<byte> header = file.Slice(0, 4).Span;
        (File, IsBigEndian) = (file, header[0] == 'M');
        (pointerBytes, countBytes, entryBytes) = header[2] + header[3] == 43 ? (8, 8, 20) : (4, 2, 12);
    }

    public FileBytes File { get; }

    public bool IsBigEndian { get; }

    /// <summary>The pointer to the first directory follows a header of its own length.</summary>
    public long FirstAt => Read(pointerBytes, pointerBytes);

    public static bool Recognises(ReadOnlySpan<byte> data) =>
        data is [(byte)'I', (byte)'I', 42 or 43, 0, _, _, _, _, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, _, _, _, _, ..];

    public static TiffStructure? Open(ReadOnlyMemory<byte> block) =>
        Recognises(block.Span) ? new TiffStructure(new FileBytes(block)) : null;

    public static long ToNumber(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        long value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[bigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }

    /// <summary>
    /// A directory's length and the offset of the next, found without reading its entries; null if there is no directory.
    /// </summary>
    public (long Length, long NextAt)? Peek(long at)
    {
        long count = Read(at, countBytes);
        long length = countBytes + count * entryBytes;
        return at >= 8 && count is >= 1 and <= MaxEntries && File.Holds(at, length)
            ? (length + pointerBytes, Read(at + length, pointerBytes))
            : null;
    }

    public TiffDirectory? Directory(long at)
    {
        if (Peek(at) is not var (length, nextAt))
        {
            return null;
        }

        Dictionary<TiffField, Tag> tags = [];
        List<TiffField> lost = [];
        for (long entryAt = at + countBytes; entryAt < at + length - pointerBytes; entryAt += entryBytes)
        {
            (var field, var type) = ((TiffField)Read(entryAt, 2), (TagType)Read(entryAt + 2, 2));
            long count = Read(entryAt + 4, pointerBytes);
            long bytes = count is > 0 and <= int.MaxValue ? count * Tag.SizeOf(type) : 0;
            long valueAt = bytes <= pointerBytes ? entryAt + 4 + pointerBytes : Read(entryAt + 4 + pointerBytes, pointerBytes);
            if (bytes > 0 && File.Holds(valueAt, bytes))
            {
                tags.TryAdd(field, new Tag(type, (int)count, File, valueAt, IsBigEndian));
            }
            else if (count != 0)
            {
                lost.Add(field);
            }
        }

        return new TiffDirectory(at, length, tags, lost, nextAt);
    }

    /// <summary>An unsigned number; 0 beyond the data.</summary>
    private long Read(long at, int bytes) => File.Holds(at, bytes) ? ToNumber(File.Slice(at, bytes).Span, IsBigEndian) : 0;
}
