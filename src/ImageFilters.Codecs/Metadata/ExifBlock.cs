namespace ImageFilters.Codecs;

/// <summary>Reads and updates an EXIF block. Nothing in it is moved, because maker notes hold offsets that only their makers know.</summary>
internal static class ExifBlock
{
    private const int EntryBytes = 12;
    private const int Short = 3;
    private const int Inches = 2;

    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    public static byte[]? WithoutPrefix(byte[]? block) => block.AsSpan().StartsWith(Prefix) ? block![Prefix.Length..] : block;

    public static bool IsReadable(byte[]? block) => Open(block) is not null;

    public static int ReadOrientation(byte[]? block) =>
        Open(block) is var (tiff, first) && tiff.Number(first[TiffField.Orientation]) is >= 1 and <= 8 and var orientation ? (int)orientation : 1;

    public static (double X, double Y)? ReadDpi(byte[]? block) => Open(block) is var (tiff, first) ? tiff.Dpi(first) : null;

    /// <summary>A copy that describes the picture as it is now: upright, at its size and DPI, and without the old thumbnail.</summary>
    public static byte[]? Refresh(byte[]? block, RasterImage image)
    {
        byte[]? copy = block?.ToArray();
        if (copy is null || Open(copy) is not var (tiff, first))
        {
            return block;
        }

        TiffDirectory? details = tiff.Directory(tiff.Number(first[TiffField.ExifDirectory]) ?? 0);
        SetNumber(tiff, first[TiffField.Orientation], 1);
        SetNumber(tiff, first[TiffField.Width], image.Width);
        SetNumber(tiff, first[TiffField.Height], image.Height);
        SetNumber(tiff, details?[TiffField.PixelXDimension], image.Width);
        SetNumber(tiff, details?[TiffField.PixelYDimension], image.Height);
        if (image.Metadata.Dpi is { } dpi && first[TiffField.XResolution] is { Type: TiffStructure.Rational } x && first[TiffField.YResolution] is { Type: TiffStructure.Rational } y)
        {
            SetFraction(tiff, x.ValueAt, dpi.X);
            SetFraction(tiff, y.ValueAt, dpi.Y);
            SetNumber(tiff, first[TiffField.ResolutionUnit], Inches);
        }

        return WithoutThumbnail(copy, tiff, first);
    }

    /// <summary>For a format whose only place for the DPI is EXIF.</summary>
    public static byte[] WithDpi(byte[]? block, (double X, double Y) dpi) => ReadDpi(block) is not null ? block! : WithEntries(
        block,
        new(TiffField.XResolution, TiffStructure.Rational, 1, 8, (tiff, at) => SetFraction(tiff, at, dpi.X)),
        new(TiffField.YResolution, TiffStructure.Rational, 1, 8, (tiff, at) => SetFraction(tiff, at, dpi.Y)),
        new(TiffField.ResolutionUnit, Short, 1, 2, (tiff, at) => tiff.Write(at, 2, Inches)));

    /// <summary>Sets fields of the first directory whose values are plain bytes, and so the same in either byte order.</summary>
    public static byte[] WithFields(byte[]? block, params IEnumerable<(TiffField Field, int Type, byte[] Value)> fields) => WithEntries(
        block,
        [.. fields.Select(field => new NewEntry(field.Field, field.Type, field.Value.Length, field.Value.Length, (tiff, at) => Array.ForEach(field.Value, value => tiff.Write(at++, 1, value))))]);

    private static (TiffStructure Tiff, TiffDirectory First)? Open(byte[]? block) =>
        block is not null && TiffStructure.Recognises(block) && new TiffStructure(block) is { IsBig: false } tiff && tiff.Follow(tiff.FirstPointerAt) is { } first ? (tiff, first) : null;

    private static void SetNumber(TiffStructure tiff, TiffEntry? entry, int value)
    {
        if (entry is { Count: 1, Type: Short or TiffStructure.Long } found)
        {
            bool isShort = found.Type == Short && value <= ushort.MaxValue;
            tiff.Write(found.EntryAt + 2, 2, isShort ? Short : TiffStructure.Long);
            tiff.Write(found.ValueAt, isShort ? 2 : 4, value);
        }
    }

    private static void SetFraction(TiffStructure tiff, int at, double value)
    {
        int denominator = double.IsInteger(value) ? 1 : 1000;
        tiff.Write(at, 4, (long)Math.Round(value * denominator));
        tiff.Write(at + 4, 4, denominator);
    }

    private static byte[] WithoutThumbnail(byte[] block, TiffStructure tiff, TiffDirectory first)
    {
        TiffDirectory? second = tiff.Follow(first.NextPointerAt);
        tiff.Write(first.NextPointerAt, 4, 0);
        long start = tiff.Number(second?[TiffField.ThumbnailOffset] ?? second?[TiffField.StripOffsets]) ?? 0;
        long length = tiff.Number(second?[TiffField.ThumbnailLength] ?? second?[TiffField.StripByteCounts]) ?? 0;
        if (start < first.NextPointerAt + 4 || start >= block.Length || length <= 0)
        {
            return block;
        }

        if (length >= block.Length - start)
        {
            return block[..(int)start];
        }

        block.AsSpan((int)start, (int)length).Clear();
        return block;
    }

    /// <summary>Appends a new first directory that has the old entries and the added ones, and then the added values.</summary>
    private static byte[] WithEntries(byte[]? block, params NewEntry[] added)
    {
        TiffDirectory? first = Open(block)?.First;
        byte[] old = first is null ? "II*\0\0\0\0\0"u8.ToArray() : block!;
        TiffEntry[] kept = [.. first?.Entries.Where(entry => !added.Any(other => other.Field == entry.Field)) ?? []];
        TiffField[] order = [.. kept.Select(entry => entry.Field).Concat(added.Select(entry => entry.Field)).Distinct().Order()];
        int directoryAt = Even(old.Length);
        int valueAt = directoryAt + 2 + order.Length * EntryBytes + 4;
        byte[] result = new byte[valueAt + added.Sum(entry => Even(entry.Bytes))];
        old.CopyTo(result, 0);

        var tiff = new TiffStructure(result);
        tiff.Write(tiff.FirstPointerAt, 4, directoryAt);
        tiff.Write(directoryAt, 2, order.Length);
        foreach (TiffEntry entry in kept)
        {
            old.AsSpan(entry.EntryAt, EntryBytes).CopyTo(result.AsSpan(PlaceOf(entry.Field)));
        }

        foreach (NewEntry entry in added)
        {
            int at = PlaceOf(entry.Field);
            tiff.Write(at, 2, (int)entry.Field);
            tiff.Write(at + 2, 2, entry.Type);
            tiff.Write(at + 4, 4, entry.Count);
            tiff.Write(at + 8, 4, entry.Bytes > 4 ? valueAt : 0);
            entry.WriteValue(tiff, entry.Bytes > 4 ? valueAt : at + 8);
            valueAt += Even(entry.Bytes);
        }

        return result;

        int PlaceOf(TiffField field) => directoryAt + 2 + Array.IndexOf(order, field) * EntryBytes;
    }

    private static int Even(int length) => length + length % 2;

    private sealed record NewEntry(TiffField Field, int Type, int Count, int Bytes, Action<TiffStructure, int> WriteValue);
}
