namespace ImageFilters.Codecs;

/// <summary>What follows a JPEG's picture, and the segment that lists the pictures in it (CIPA DC-007, multi-picture format).</summary>
internal static class JpegTrailer
{
    private const int EntryBytes = 16, LengthAt = 4, OffsetAt = 8;

    /// <summary>A smaller trailer that holds no picture is a phone's note of the time or the mode.</summary>
    private const int MostNoteBytes = 4096;

    public static ReadOnlySpan<byte> ListPrefix => "MPF\0"u8;

    /// <summary>The segment that announces a gain map.</summary>
    public static ReadOnlySpan<byte> GainMapPrefix => "urn:iso:std:iso:ts:21496"u8;

    private static ReadOnlySpan<byte> Padding => [0, 0xFF, (byte)'\r', (byte)'\n', (byte)' '];

    /// <summary>The trailer, and the segments that make sense only with it. There are none if it holds only padding and previews.</summary>
    public static List<NativeBlock> Read(JpegSegments segments)
    {
        ReadOnlySpan<byte> trailer = segments.Trailer.Span;
        if (trailer.Trim(Padding).Length <= 16)
        {
            return [];
        }

        // The list's offsets count from its own header. Here they count from the trailer, until it is written.
        JpegSegment? segment = segments.All.Find(segment => segment.Is(JpegSegment.App2, ListPrefix));
        byte[] list = segment?.ToBytes() ?? [];
        List<Entry> pictures = [.. Entries(list).Skip(1)];
        pictures.ForEach(picture => picture.Offset += (segment?.At ?? 0) + ListPrefix.Length - segments.TrailerAt);
        bool isListTrue = pictures.Count > 0 && pictures.TrueForAll(picture => picture.Offset + picture.Length <= segments.Trailer.Length);
        bool onlyPreviews = isListTrue && pictures.TrueForAll(picture => picture.IsPreview);
        ReadOnlySpan<byte> rest = onlyPreviews ? trailer[(int)pictures.Max(picture => picture.Offset + picture.Length)..] : trailer;
        if (rest.Trim(Padding).Length <= 16)
        {
            return [];
        }

        bool hasVideo = rest.IndexOf("ftyp"u8) >= 0, hasPicture = rest.IndexOf<byte>([0xFF, JpegSegment.Start, 0xFF]) >= 0;
        bool isContent = hasVideo || hasPicture || rest.Length > MostNoteBytes;
        string description = (hasVideo, hasPicture) switch
        {
            (true, _) => "the video that follows the picture",
            (_, true) => "the gain map or second picture",
            _ => "the data that follows the picture",
        };
        var block = new NativeBlock(description, trailer.ToArray())
        {
            IsTrailer = true,
            IsContent = isContent,
            IsTiedToGeometry = isContent || isListTrue,
        };
        IEnumerable<byte[]> describing = segments.All
            .Where(other => other.Is(JpegSegment.App2, GainMapPrefix))
            .Select(other => other.ToBytes())
            .Concat(isListTrue ? [list] : []);
        return [.. describing.Select(bytes => new NativeBlock(null, bytes) { IsTiedToGeometry = block.IsTiedToGeometry }), block];
    }

    public static bool IsList(NativeBlock block) =>
        !block.IsTrailer && block.Bytes.AsSpan(Math.Min(4, block.Bytes.Length)).StartsWith(ListPrefix);

    /// <summary>
    /// The list for a file in which it starts at <paramref name="listAt"/>, and the trailer at <paramref name="trailerAt"/>.
    /// </summary>
    public static byte[] Locate(byte[] list, long listAt, long trailerAt)
    {
        byte[] copy = [.. list];
        List<Entry> pictures = Entries(copy);
        pictures[0].Length = trailerAt;
        pictures[1..].ForEach(picture => picture.Offset += trailerAt - (listAt + 4 + ListPrefix.Length));
        return copy;
    }

    private static List<Entry> Entries(byte[] segment)
    {
        int headerAt = Math.Min(4 + ListPrefix.Length, segment.Length);
        TiffStructure? tiff = TiffStructure.Open(segment.AsMemory(headerAt));
        return tiff?.Directory(tiff.FirstAt)?[TiffField.PictureList] is { } tag
            ? [.. Enumerable.Range(0, (int)tag.Length / EntryBytes)
                .Select(index => new Entry(segment, headerAt + (int)tag.At + index * EntryBytes, tag.IsBigEndian))]
            : [];
    }

    /// <summary>
    /// One picture of the list, edited in place. Its numbers have 32 bits, so an offset before the trailer becomes a huge one.
    /// </summary>
    private sealed class Entry(byte[] segment, int at, bool bigEndian)
    {
        public bool IsPreview => (this[0] & 0xFF0000) == 0x010000;

        public long Length { get => this[LengthAt]; set => this[LengthAt] = value; }

        public long Offset { get => this[OffsetAt]; set => this[OffsetAt] = value; }

        private long this[int field]
        {
            get => TiffStructure.ToNumber(segment.AsSpan(at + field, 4), bigEndian);
            set => WriteUInt32LittleEndian(segment.AsSpan(at + field), bigEndian ? ReverseEndianness((uint)value) : (uint)value);
        }
    }
}
