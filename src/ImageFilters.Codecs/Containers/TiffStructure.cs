namespace ImageFilters.Codecs;

internal enum TiffField
{
    SubfileType = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    FillOrder = 266,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    XResolution = 282,
    YResolution = 283,
    PlanarConfiguration = 284,
    Group3Options = 292,
    ResolutionUnit = 296,
    Predictor = 317,
    ColourMap = 320,
    TileWidth = 322,
    TileLength = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    SubDirectories = 330,
    SampleFormat = 339,
    JpegTables = 347,
    ThumbnailOffset = 513,
    ThumbnailLength = 514,
    YCbCrSubsampling = 530,
    Iptc = 33723,
    PhotoshopResources = 34377,
    ExifDirectory = 34665,
    GeoKeys = 34735,
    PhotoshopLayers = 37724,
    PixelXDimension = 40962,
    PixelYDimension = 40963,
    DngVersion = 50706,
}

/// <summary>A directory entry. Its value lies within the data, at <paramref name="ValueAt"/>.</summary>
internal readonly record struct TiffEntry(TiffField Field, int Type, int Count, int EntryAt, int ValueAt, int ValueBytes);

/// <summary>A directory: its place, the entries whose values lie within the data, the fields of those whose values do not, and the place of its pointer to the next.</summary>
internal sealed record TiffDirectory(int At, IReadOnlyList<TiffEntry> Entries, IReadOnlyList<TiffField> Lost, int NextPointerAt)
{
    public TiffEntry? this[TiffField field] => Entries.Where(entry => entry.Field == field && entry.Count > 0).Cast<TiffEntry?>().FirstOrDefault();
}

/// <summary>The directories of a TIFF file, classic or big, or of an EXIF block, which has the same structure. It edits the bytes in place.</summary>
internal sealed class TiffStructure(byte[] data)
{
    public const int Long = 4;
    public const int Rational = 5;
    public const int Undefined = 7;

    private readonly bool littleEndian = data[0] == 'I';

    public bool IsBig { get; } = data[2] + data[3] == 43;

    public int PointerBytes => IsBig ? 8 : 4;

    public int CountBytes => IsBig ? 8 : 2;

    public int EntryBytes => 4 + 2 * PointerBytes;

    /// <summary>The pointer to the first directory follows a header of its own length.</summary>
    public int FirstPointerAt => PointerBytes;

    private static ReadOnlySpan<byte> TypeBytes => [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

    public static bool Recognises(ReadOnlySpan<byte> data) => data is [(byte)'I', (byte)'I', 42 or 43, 0, _, _, _, _, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, _, _, _, _, ..];

    /// <summary>The directory that a pointer leads to; null if it leads outside the data or nowhere.</summary>
    public TiffDirectory? Follow(int pointerAt) => Directory(Pointer(pointerAt));

    public long Pointer(int at) => Read(at, PointerBytes);

    public TiffDirectory? Directory(long at)
    {
        long count = Read(at, CountBytes);
        if (at < 8 || count is < 1 or > 4096 || at + CountBytes + count * EntryBytes > data.Length)
        {
            return null;
        }

        List<TiffEntry> entries = [];
        List<TiffField> lost = [];
        int entryAt = (int)at + CountBytes;
        for (int i = 0; i < count; i++, entryAt += EntryBytes)
        {
            int type = (int)Read(entryAt + 2, 2);
            long values = Pointer(entryAt + 4);
            long bytes = type < TypeBytes.Length && values <= data.Length ? values * TypeBytes[type] : 0;
            long valueAt = bytes <= PointerBytes ? entryAt + 4 + PointerBytes : Pointer(entryAt + 4 + PointerBytes);
            if (bytes > 0 && valueAt >= 0 && valueAt <= data.Length - bytes)
            {
                entries.Add(new TiffEntry((TiffField)Read(entryAt, 2), type, (int)values, entryAt, (int)valueAt, (int)bytes));
            }
            else if (values != 0)
            {
                lost.Add((TiffField)Read(entryAt, 2));
            }
        }

        return new TiffDirectory((int)at, entries, lost, entryAt);
    }

    public long? Number(TiffEntry? entry, int index = 0) =>
        entry is { } found && index < found.Count ? Read(found.ValueAt + index * TypeBytes[found.Type], TypeBytes[found.Type]) : null;

    public double? Fraction(TiffEntry? entry) =>
        entry is { Type: Rational } found && Read(found.ValueAt + 4, 4) is > 0 and var denominator ? (double)Read(found.ValueAt, 4) / denominator : null;

    public byte[]? Bytes(TiffEntry? entry) => entry is { } found ? data.AsSpan(found.ValueAt, found.ValueBytes).ToArray() : null;

    public (double X, double Y)? Dpi(TiffDirectory directory)
    {
        double perUnit = (Number(directory[TiffField.ResolutionUnit]) ?? 2) switch { 2 => 1, 3 => 2.54, _ => 0 };
        return (Fraction(directory[TiffField.XResolution]) * perUnit, Fraction(directory[TiffField.YResolution]) * perUnit) is ( > 0 and var x, > 0 and var y) ? (x, y) : null;
    }

    /// <summary>An unsigned number; 0 beyond the data.</summary>
    public long Read(long at, int bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes && at >= 0 && at <= data.Length - bytes; i++)
        {
            value = (value << 8) | data[at + (littleEndian ? bytes - 1 - i : i)];
        }

        return value;
    }

    /// <summary>Writes nothing beyond the data.</summary>
    public void Write(int at, int bytes, long value)
    {
        for (int i = 0; i < bytes && at <= data.Length - bytes; i++)
        {
            data[at + (littleEndian ? i : bytes - 1 - i)] = (byte)(value >> (8 * i));
        }
    }
}
