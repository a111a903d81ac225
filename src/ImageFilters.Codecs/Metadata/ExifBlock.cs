namespace ImageFilters.Codecs;

/// <summary>
/// An EXIF block's tags, without its thumbnail. A maker note keeps its position, because it holds offsets that only its maker knows.
/// </summary>
internal sealed class ExifBlock(TagTree main, bool isBigEndian = false)
{
    private const int Inches = 2, Centimetres = 3;

    /// <summary>Maker notes that count their offsets from their own start, and state their byte order or have a fixed one.</summary>
    private static readonly string[] MovableNotes = ["Nikon\0\u0002", "FUJIFILM", "OLYMPUS\0", "OM SYSTEM\0", "Apple iOS\0", "PENTAX \0"];

    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    public TagTree Main { get; } = main;

    public TagTree? Details => Main.Below(TiffField.ExifDirectory);

    public TagTree? Gps => Main.Below(TiffField.GpsDirectory);

    public bool IsBigEndian { get; } = isBigEndian;

    public PinnedBytes? MakerNote { get; set; }

    /// <summary>Fields that could not be read.</summary>
    public IReadOnlyList<TiffField> Lost { get; private init; } = [];

    public int? Orientation => Main[TiffField.Orientation]?.Number() is { } value ? (value is >= 1 and <= 8 ? (int)value : 1) : null;

    public (double X, double Y)? Dpi => ReadDpi(Main);

    public static byte[]? WithoutPrefix(byte[]? block) => block.AsSpan().StartsWith(Prefix) ? block![Prefix.Length..] : block;

    private static (double X, double Y)? ReadDpi(TagTree tags)
    {
        double perUnit = (tags[TiffField.ResolutionUnit]?.Number() ?? Inches) switch { Inches => 1, Centimetres => 2.54, _ => 0 };
        (double? x, double? y) = (tags[TiffField.XResolution]?.Real() * perUnit, tags[TiffField.YResolution]?.Real() * perUnit);
        return x > 0 && y > 0 ? (x.Value, y.Value) : null;
    }

    /// <summary>Null if there is no block, or it has no first directory.</summary>
    public static ExifBlock? Parse(byte[]? block)
    {
        if (block is null || TiffStructure.Open(block) is not { } tiff || tiff.Directory(tiff.FirstAt) is not { } first)
        {
            return null;
        }

        var reader = new TagTreeReader(tiff);
        var exif = new ExifBlock(reader.Read(first), tiff.IsBigEndian) { Lost = reader.Lost };
        if (exif.Details?[TiffField.MakerNote] is { Length: > 4, At: >= 8 } note && note.File == tiff.File)
        {
            exif.MakerNote = Pin(block, note, [.. reader.Taken, .. ThumbnailStretches(tiff, first)]);
        }

        return exif;
    }

    public static bool IsMovable(Tag makerNote)
    {
        string start = System.Text.Encoding.Latin1.GetString(makerNote.File.Slice(makerNote.At, Math.Min(16, makerNote.Length)).Span);
        return makerNote.Length <= 4 || MovableNotes.Any(signature => start.StartsWith(signature, StringComparison.Ordinal));
    }

    /// <summary>Gives up the maker note's position. False if that has cost the note.</summary>
    public bool Unpin()
    {
        MakerNote = null;
        return Details?[TiffField.MakerNote] is not { } note || IsMovable(note) || !Details.Remove(TiffField.MakerNote);
    }

    public void SetDpi((double X, double Y) dpi)
    {
        // A picture's position on its page is counted in the same unit.
        foreach (TiffField position in (TiffField[])[TiffField.XPosition, TiffField.YPosition])
        {
            if (Main[TiffField.ResolutionUnit]?.Number() == Centimetres && Main[position]?.Real() is { } centimetres)
            {
                Main[position] = Tag.OfFraction(centimetres / 2.54);
            }
        }

        Main[TiffField.XResolution] = Tag.OfFraction(dpi.X);
        Main[TiffField.YResolution] = Tag.OfFraction(dpi.Y);
        Main[TiffField.ResolutionUnit] = Tag.OfShorts(Inches);
    }

    /// <summary>For a file that can hold the DPI only in EXIF.</summary>
    public static byte[]? WithDpi(byte[]? block, (double X, double Y)? dpi)
    {
        ExifBlock exif = Parse(block) ?? new ExifBlock(new TagTree());
        if (dpi is null || exif.Dpi is not null)
        {
            return block;
        }

        exif.SetDpi(dpi.Value);
        return exif.ToBytes();
    }

    /// <summary>Null if there are no tags.</summary>
    public byte[]? ToBytes()
    {
        if (Main.IsEmpty)
        {
            return null;
        }

        using var block = new MemoryStream();
        var writer = new TagWriter(block, IsBigEndian, MakerNote);
        writer.Point(TagWriter.FirstPointerAt, writer.Write(Main, MakerNote?.At).At);
        return block.ToArray();
    }

    /// <summary>Some notes keep values beyond their stated end, so all that follows and that nothing else accounts for stays too.</summary>
    private static PinnedBytes Pin(byte[] block, Tag note, List<(long At, long Length)> taken)
    {
        byte[] rest = block[(int)note.At..];
        foreach ((long at, long length) in taken)
        {
            long start = Math.Clamp(at - note.At, note.Length, rest.Length);
            long end = Math.Clamp(at + length - note.At, start, rest.Length);
            rest.AsSpan((int)start..(int)end).Clear();
        }

        // The last of those values may end in zeros.
        const int Spare = 64;
        int used = rest.AsSpan().LastIndexOfAnyExcept((byte)0) + 1;
        return new PinnedBytes(note.At, rest.AsMemory(0, used <= note.Length ? (int)note.Length : Math.Min(rest.Length, used + Spare)));
    }

    private static List<(long At, long Length)> ThumbnailStretches(TiffStructure tiff, TiffDirectory first)
    {
        if (first.NextAt == first.At || tiff.Directory(first.NextAt) is not { } second)
        {
            return [];
        }

        var reader = new TagTreeReader(tiff);
        reader.Read(second);
        Tag? starts = second[TiffField.JpegOffset] ?? second[TiffField.StripOffsets];
        Tag? lengths = second[TiffField.JpegLength] ?? second[TiffField.StripByteCounts];
        IEnumerable<int> strips = Enumerable.Range(0, Math.Min(starts?.Count ?? 0, 256));
        return [.. reader.Taken, .. strips.Select(index => (starts?.Number(index) ?? 0, lengths?.Number(index) ?? 0))];
    }
}
