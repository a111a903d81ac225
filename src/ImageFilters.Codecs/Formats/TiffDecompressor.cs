using System.IO.Compression;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace ImageFilters.Codecs;

/// <summary>
/// Undoes LZW, PackBits and fax compression with LibTiff.NET, and leaves the rest of the page to SimdCodecs. On its own that library rejects
/// the empty runs of real faxes, and fills old-style or damaged LZW with black without a word.
/// </summary>
internal static class TiffDecompressor
{
    private const int Long8 = 16;
    private const int Palette = 3;

    private static readonly TiffField[] CodingFields =
    [
        TiffField.Width, TiffField.Height, TiffField.BitsPerSample, TiffField.Compression, TiffField.Photometric, TiffField.FillOrder, TiffField.StripOffsets,
        TiffField.SamplesPerPixel, TiffField.RowsPerStrip, TiffField.StripByteCounts, TiffField.PlanarConfiguration, TiffField.Group3Options, TiffField.Predictor,
        TiffField.TileWidth, TiffField.TileLength, TiffField.TileOffsets, TiffField.TileByteCounts, TiffField.YCbCrSubsampling,
    ];

    [ThreadStatic]
    private static string? complaint;

    /// <summary>The handler is global, but to this module's private copy of the library alone.</summary>
    static TiffDecompressor() => Tiff.SetErrorHandler(new Complaints());

    public static bool Handles(long compression) => compression is 2 or 3 or 4 or 5 or 32773;

    /// <summary>A copy of a file whose first page, <paramref name="page"/>, points at its strips or tiles uncompressed, appended to the end.</summary>
    public static byte[] Decompress(byte[] file, TiffDirectory page, double mostBytes, CancellationToken cancellation)
    {
        complaint = null;
        using Tiff source = Tiff.ClientOpen("page", "r", new MemoryStream(WithCodingFieldsOnly(file, page)), new TiffStream()) ?? throw Damage();
        bool tiled = source.IsTiled();
        (int count, int size) = tiled ? (source.NumberOfTiles(), source.TileSize()) : (source.NumberOfStrips(), source.StripSize());
        double length = file.Length + (16.0 + size) * count;
        if (count < 1 || size < 1 || (double)size * count > mostBytes)
        {
            throw Damage();
        }

        byte[] plain = length <= Array.MaxLength ? new byte[(int)length] : throw new ImageException(ImageFault.ImageTooLarge, "A page is too large: over 2 GB.");
        file.CopyTo(plain, 0);
        var tiff = new TiffStructure(plain);
        int offsetsAt = PointAtTable(tiff, page[tiled ? TiffField.TileOffsets : TiffField.StripOffsets], count, file.Length);
        int lengthsAt = PointAtTable(tiff, page[tiled ? TiffField.TileByteCounts : TiffField.StripByteCounts], count, file.Length + 8 * count);
        foreach (TiffEntry entry in page.Entries.Where(entry => entry.Field is TiffField.Compression or TiffField.Predictor or TiffField.FillOrder))
        {
            tiff.Write(entry.ValueAt, entry.ValueBytes / entry.Count, 1);
        }

        complaint = null;
        for (int piece = 0, at = file.Length + 16 * count; piece < count; piece++, at += size)
        {
            cancellation.ThrowIfCancellationRequested();
            int read = tiled ? source.ReadEncodedTile(piece, plain, at, size) : source.ReadEncodedStrip(piece, plain, at, size);
            if (read < 0 || complaint is not null)
            {
                throw Damage();
            }

            // The library gives 16-bit samples in the machine's order, and the copy must keep the file's.
            if (source.IsByteSwapped() && tiff.Number(page[TiffField.BitsPerSample]) == 16)
            {
                Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(plain.AsSpan(at, read));
                ReverseEndianness(words, words);
            }

            tiff.Write(offsetsAt + piece * tiff.PointerBytes, tiff.PointerBytes, at);
            tiff.Write(lengthsAt + piece * tiff.PointerBytes, tiff.PointerBytes, read);
        }

        return plain;
    }

    /// <summary>SimdCodecs stops short of zlib's checksum and fills what is missing with black, so deflated data is first run through to its end.</summary>
    public static void CheckDeflated(IEnumerable<ArraySegment<byte>> segments, double leastBytes, double mostBytes, CancellationToken cancellation)
    {
        byte[] piece = new byte[1 << 16];
        long total = 0;
        foreach (ArraySegment<byte> segment in segments)
        {
            using var inflated = new ZLibStream(new MemoryStream(segment.Array ?? [], segment.Offset, segment.Count), CompressionMode.Decompress);
            for (int read; total <= mostBytes && (read = inflated.Read(piece)) > 0; total += read)
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }

        if (total < leastBytes || total > mostBytes)
        {
            throw new InvalidDataException("its compressed data does not fit the page");
        }
    }

    /// <summary>The library allocates whatever a field's count asks for, so it sees only the fields that it needs, and only those that lie within the file.</summary>
    private static byte[] WithCodingFieldsOnly(byte[] file, TiffDirectory page)
    {
        byte[] copy = [.. file];
        var tiff = new TiffStructure(copy);
        TiffEntry[] kept = [.. page.Entries.Where(entry => CodingFields.Contains(entry.Field)).DistinctBy(entry => entry.Field)];
        tiff.Write(page.At, tiff.CountBytes, kept.Length);
        int at = page.At + tiff.CountBytes;
        foreach (TiffEntry entry in kept)
        {
            Array.Copy(file, entry.EntryAt, copy, at, tiff.EntryBytes);

            // Without its colour map a palette page would be refused; as grey it has the same bits.
            if (entry.Field == TiffField.Photometric && tiff.Number(entry) == Palette)
            {
                tiff.Write(at + 4 + tiff.PointerBytes, entry.ValueBytes, 1);
            }

            at += tiff.EntryBytes;
        }

        tiff.Write(at, tiff.PointerBytes, 0);
        return copy;
    }

    /// <summary>Makes an entry a table of pointer-sized numbers, and gives the table's place. A single number lies in the entry itself.</summary>
    private static int PointAtTable(TiffStructure tiff, TiffEntry? entry, int count, int tableAt)
    {
        int at = entry?.EntryAt ?? throw Damage();
        int valueAt = at + 4 + tiff.PointerBytes;
        tiff.Write(at + 2, 2, tiff.IsBig ? Long8 : TiffStructure.Long);
        tiff.Write(at + 4, tiff.PointerBytes, count);
        tiff.Write(valueAt, tiff.PointerBytes, tableAt);
        return count == 1 ? valueAt : tableAt;
    }

    private static InvalidDataException Damage() => new(complaint ?? "a page's fields disagree");

    /// <summary>The library reports a bad code or an early end and then carries on with blank rows. A row of the wrong length is usual in a fax, and passes.</summary>
    private sealed class Complaints : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) => complaint ??= "its compressed data cannot be decoded";

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) =>
            complaint ??= format.Contains("Premature EOF", StringComparison.Ordinal) ? "its fax data is truncated" : null;
    }
}
