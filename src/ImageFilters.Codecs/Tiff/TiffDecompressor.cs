using System.IO.Compression;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace ImageFilters.Codecs;

/// <summary>A page's segments, decompressed: each whole, or an error. A segment is valid until the next is asked for.</summary>
internal static class TiffDecompressor
{
    public static IEnumerable<ReadOnlyMemory<byte>> Decompress(TiffPage page, CancellationToken cancellation)
    {
        // Fill order 2 stores each byte's bits in reverse. JPEG data never is, whatever the tag says.
        bool isReversed = page.Directory.Number(TiffField.FillOrder, 1) == 2 && !page.IsJpeg;
        IEnumerable<ReadOnlyMemory<byte>> segments = isReversed ? page.Segments().Select(Reverse) : page.Segments();
        if (page.Coding == TiffCoding.None)
        {
            return segments.Select((segment, index) =>
                segment.Length >= page.PlainBytes(index) ? segment : throw new EndOfStreamException("a strip is too short"));
        }

        byte[] buffer = page.PlainBytes(0) <= Array.MaxLength
            ? GC.AllocateUninitializedArray<byte>((int)page.PlainBytes(0))
            : throw new ImageException(ImageFault.ImageTooLarge, "A page is too large: over 2 GB.");
        return page.Coding switch
        {
            TiffCoding.Deflate or TiffCoding.OldDeflate => segments.Select((segment, index) => Inflate(segment, Room(index), cancellation)),
            TiffCoding.Jpeg or TiffCoding.OldJpeg =>
                segments.Select((segment, index) => DecodeJpeg(page, segment, Room(index), cancellation)),
            _ => WithLibTiff(page, [.. segments], buffer),
        };

        Memory<byte> Room(int index) => buffer.AsMemory(0, (int)page.PlainBytes(index));
    }

    /// <summary>A segment of a JPEG page as a file of its own. The tables that all segments share lie in a tag.</summary>
    public static byte[] JpegOf(TiffPage page, ReadOnlySpan<byte> segment)
    {
        if (page.Coding == TiffCoding.OldJpeg)
        {
            return OldJpegPage.OfSegment(page, segment);
        }

        ReadOnlySpan<byte> tables = (page[TiffField.JpegTables]?.Bytes ?? default).Span;
        int end = tables.LastIndexOf<byte>([0xFF, JpegSegment.End]);
        return end >= 2 && segment.Length >= 2 ? [.. tables[..end], .. segment[2..]] : segment.ToArray();
    }

    private static ReadOnlyMemory<byte> Reverse(ReadOnlyMemory<byte> segment)
    {
        byte[] copy = segment.ToArray();
        Tiff.ReverseBits(copy, copy.Length);
        return copy;
    }

    /// <summary>
    /// It reads on to zlib's checksum. A last strip may have spare rows, but only a checksum shows that they are not damage.
    /// </summary>
    private static ReadOnlyMemory<byte> Inflate(ReadOnlyMemory<byte> segment, Memory<byte> plain, CancellationToken cancellation)
    {
        const int Piece = 1 << 22, MostSpareBytes = 1 << 24;
        using var source = new WatchedStream(segment.ToArray());
        using var inflated = new ZLibStream(source, CompressionMode.Decompress);
        for (Span<byte> rest = plain.Span; !rest.IsEmpty;)
        {
            cancellation.ThrowIfCancellationRequested();
            int read = inflated.Read(rest[..Math.Min(Piece, rest.Length)]);
            rest = read > 0 ? rest[read..] : throw new InvalidDataException("its compressed data does not fill the page");
        }

        Span<byte> spare = stackalloc byte[4096];
        long spareBytes = 0;
        for (int read; spareBytes <= MostSpareBytes && (read = inflated.Read(spare)) > 0;)
        {
            spareBytes += read;
        }

        bool fits = spareBytes == 0 || (spareBytes <= MostSpareBytes && !source.WasOverrun);
        return fits ? plain : throw new InvalidDataException("its compressed data does not fit the page");
    }

    /// <summary>A last strip may be coded at the full height, and any segment a little larger than it needs.</summary>
    private static ReadOnlyMemory<byte> DecodeJpeg(
        TiffPage page, ReadOnlyMemory<byte> segment, Memory<byte> plain, CancellationToken cancellation)
    {
        var picture = JpegPicture.Parse(JpegOf(page, segment.Span));
        int channels = page.Samples / page.Planes, rowBytes = page.SegmentWidth * channels, rows = plain.Length / rowBytes;
        (int width, int height) = (picture.Frame.Width, picture.Frame.Height);
        bool fits = width >= page.SegmentWidth && height >= rows && width <= page.SegmentWidth + 32L && height <= page.SegmentHeight + 32L;
        if (!fits || picture.Frame.Components.Length != channels)
        {
            throw new InvalidDataException("its JPEG data does not fit the page");
        }

        byte[] samples = new PixelLayout(width, height, channels, 8).Allocate();
        bool isYCbCr = page.Photometric == Photometric.YCbCr;
        JpegPixels.Decode(picture, isYCbCr ? JpegColours.YCbCr : picture.Frame.Colours, samples, asStored: !isYCbCr, cancellation);
        for (int row = 0; row < rows; row++)
        {
            samples.AsSpan(row * width * channels, rowBytes).CopyTo(plain.Span[(row * rowBytes)..]);
        }

        return plain;
    }

    /// <summary>LZW, PackBits and fax coding. SimdCodecs rejects the empty runs of real faxes, and reads old-style LZW as black.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> WithLibTiff(TiffPage page, List<ReadOnlyMemory<byte>> segments, byte[] buffer)
    {
        using var coded = new TiffPageFile(page, segments.Sum(segment => (double)segment.Length));
        coded.Describe(page.Coding, page.Photometric == Photometric.YCbCr ? Photometric.YCbCr : Photometric.BlackIsZero, page.Bits);
        coded.Tags[TiffField.Predictor] = page.HasPredictor ? Tag.OfShorts(2) : null;
        coded.Tags[TiffField.Group3Options] = page.Coding == TiffCoding.Group3
            ? Tag.OfLongs(page.Directory.Number(TiffField.Group3Options, 0))
            : null;
        segments.ForEach(segment => coded.Add(segment.Span));
        ArraySegment<byte> file = coded.Finish();
        using Tiff source = LibTiff.Open(new MemoryStream(file.Array ?? [], 0, file.Count), "r");
        for (int index = 0; index < segments.Count; index++)
        {
            int length = (int)page.PlainBytes(index);
            LibTiff.Run(() => length == (page.IsTiled
                ? source.ReadEncodedTile(index, buffer, 0, length)
                : source.ReadEncodedStrip(index, buffer, 0, length)));

            // The library gives 16-bit samples in the machine's order, and the page's file must keep its own.
            if (source.IsByteSwapped() && page.Bits == 16)
            {
                Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(buffer.AsSpan(0, length));
                ReverseEndianness(words, words);
            }

            yield return buffer.AsMemory(0, length);
        }
    }

    /// <summary>ZLibStream does not say whether its data ended properly, but it asks for more only if it did not.</summary>
    private sealed class WatchedStream(byte[] data) : MemoryStream(data)
    {
        public bool WasOverrun { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            WasOverrun |= Position == Length;
            return base.Read(buffer, offset, count);
        }
    }
}
