namespace ImageFilters.Codecs;

/// <summary>A maker note, and all that it may point at, with the offset at which its offsets are right.</summary>
internal sealed record PinnedBytes(long At, ReadOnlyMemory<byte> Bytes);

/// <summary>Writes a classic TIFF, or an EXIF block, to a stream that can seek.</summary>
internal sealed class TagWriter
{
    public const int FirstPointerAt = 4;

    private const int HeaderBytes = 8;
    private const int EntryBytes = 12;

    private readonly Stream file;
    private readonly long gapEnd;
    private long gapAt = HeaderBytes;

    /// <param name="file">Empty.</param>
    /// <param name="bigEndian">The byte order.</param>
    /// <param name="pinned">Written first, at its offset. Directories fill the room before it.</param>
    public TagWriter(Stream file, bool bigEndian, PinnedBytes? pinned = null)
    {
        (this.file, IsBigEndian) = (file, bigEndian);
        file.Write(bigEndian ? "MM\0*\0\0\0\0"u8 : "II*\0\0\0\0\0"u8);
        if (pinned is not null)
        {
            file.Write(new byte[pinned.At - HeaderBytes]);
            file.Write(pinned.Bytes.Span);
            gapEnd = pinned.At;
        }

        Length = file.Position;
    }

    public bool IsBigEndian { get; }

    public long Length { get; private set; }

    /// <summary>Adds data at the end, and gives its offset.</summary>
    public long Append(ReadOnlySpan<byte> data)
    {
        long at = Length + Length % 2;
        if (at + data.Length > uint.MaxValue)
        {
            throw new ImageException(ImageFault.ImageTooLarge, "The result is too large for a TIFF, which holds at most 4 GB.");
        }

        file.Position = Length;
        file.Write(new byte[at - Length]);
        file.Write(data);
        Length = at + data.Length;
        return at;
    }

    /// <summary>Writes a directory and all below it. A maker note that is pinned is pointed at where it lies.</summary>
    public (long At, long NextPointerAt) Write(TagTree tree, long? makerNoteAt = null)
    {
        TiffField[] fields =
            [.. tree.Tags.Keys.Union(tree.Children.Where(child => !child.Value.IsEmpty).Select(child => child.Key)).Order()];
        byte[] directory = new byte[2 + fields.Length * EntryBytes + 4];
        long at = Store(directory);
        Put(directory.AsSpan(0, 2), fields.Length);
        for (int index = 0; index < fields.Length; index++)
        {
            TiffField field = fields[index];
            Tag tag = tree[field] ?? Tag.OfLongs(Write(tree.Children[field], makerNoteAt).At);
            Span<byte> entry = directory.AsSpan(2 + index * EntryBytes, EntryBytes);
            Put(entry[..2], (int)field);
            Put(entry[2..4], (int)tag.Type);
            Put(entry[4..8], tag.Count);
            if (tag.Length <= 4)
            {
                tag.InOrder(IsBigEndian).CopyTo(entry[8..]);
            }
            else
            {
                Put(entry[8..], field == TiffField.MakerNote && makerNoteAt is { } noteAt ? noteAt : Store(tag.InOrder(IsBigEndian)));
            }
        }

        Overwrite(at, directory);
        return (at, at + directory.Length - 4);
    }

    public void Point(long pointerAt, long target)
    {
        byte[] pointer = new byte[4];
        Put(pointer, target);
        Overwrite(pointerAt, pointer);
    }

    private long Store(byte[] data)
    {
        if (gapAt + data.Length > gapEnd)
        {
            return Append(data);
        }

        long at = gapAt;
        gapAt += data.Length + data.Length % 2;
        Overwrite(at, data);
        return at;
    }

    private void Overwrite(long at, byte[] data)
    {
        file.Position = at;
        file.Write(data);
    }

    private void Put(Span<byte> field, long value)
    {
        for (int i = 0; i < field.Length; i++)
        {
            field[IsBigEndian ? field.Length - 1 - i : i] = (byte)(value >> (8 * i));
        }
    }
}
