using BitMiracle.LibTiff.Classic;

namespace ImageFilters.Codecs;

/// <summary>CCITT fax pages, through LibTiff.NET: the decoder of the other TIFFs rejects the empty runs that real fax software writes.</summary>
internal static class FaxDecoder
{
    public const int MaxWidth = 1 << 15;

    [ThreadStatic]
    private static string? complaint;

    /// <summary>The handler is global, but to this module's private copy of the library alone.</summary>
    static FaxDecoder() => Tiff.SetErrorHandler(new Complaints());

    public static RasterImage Decode(byte[] file, PixelLayout layout, bool blackIsZero, CancellationToken cancellation)
    {
        complaint = null;
        using Tiff tiff = Tiff.ClientOpen("fax", "r", new MemoryStream(file, writable: false), new TiffStream()) ?? throw Damage();
        if (Field(TiffTag.IMAGEWIDTH) != layout.Width || Field(TiffTag.IMAGELENGTH) != layout.Height || Field(TiffTag.BITSPERSAMPLE) != 1 || Field(TiffTag.SAMPLESPERPIXEL) != 1)
        {
            throw Damage();
        }

        bool tiled = tiff.IsTiled();
        int width = tiled ? Field(TiffTag.TILEWIDTH) : layout.Width;
        int height = tiled ? Field(TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(TiffTag.ROWSPERSTRIP), layout.Height);
        int rowBytes = width is > 0 and <= MaxWidth && height > 0 ? (width + 7) / 8 : throw new NotSupportedException($"fax data in pieces of {width}x{height} pixels");
        byte[] bits = new byte[checked(rowBytes * height)];
        byte[] samples = layout.Allocate();
        complaint = null;
        for (int top = 0, piece = 0; top < layout.Height; top += height)
        {
            for (int left = 0; left < layout.Width; left += width, piece++)
            {
                cancellation.ThrowIfCancellationRequested();
                if ((tiled ? tiff.ReadEncodedTile(piece, bits, 0, -1) : tiff.ReadEncodedStrip(piece, bits, 0, -1)) < 0 || complaint is not null)
                {
                    throw Damage();
                }

                for (int y = 0; y < Math.Min(height, layout.Height - top); y++)
                {
                    Expand(bits.AsSpan(y * rowBytes), samples.AsSpan(layout.OffsetOf(left, top + y), Math.Min(width, layout.Width - left)), blackIsZero);
                }
            }
        }

        return new RasterImage(layout, samples);

        int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;
    }

    private static void Expand(ReadOnlySpan<byte> bits, Span<byte> row, bool blackIsZero)
    {
        int flip = blackIsZero ? 0 : 1;
        for (int x = 0; x < row.Length; x++)
        {
            row[x] = (byte)-(((bits[x >> 3] >> (7 - (x & 7))) & 1) ^ flip);
        }
    }

    private static InvalidDataException Damage() => new($"its fax data cannot be decoded ({complaint ?? "the page's fields disagree"})");

    /// <summary>The library reports a bad code or an early end and then carries on with blank rows. A row of the wrong length is usual in a fax, and passes.</summary>
    private sealed class Complaints : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) => complaint ??= "a bad code";

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) =>
            complaint ??= format.Contains("Premature EOF", StringComparison.Ordinal) ? "it is truncated" : null;
    }
}
