using System.Numerics;
using System.Runtime.InteropServices;

namespace ImageFilters.Codecs;

/// <summary>
/// Compresses a page's pixels, and sets the tags that describe them: Group 4 for a bilevel page, else Deflate with a predictor.
/// </summary>
internal static class TiffStrips
{
    private const int StripBytes = 1 << 20;
    private const int HorizontalDifferences = 2, UnassociatedAlpha = 2;

    public static void Write(RasterImage page, TagWriter writer, TagTree tags, CancellationToken cancellation)
    {
        bool isBilevel = Bilevel.Suits(page);
        int channels = isBilevel ? 1 : page.Channels;
        tags[TiffField.Width] = Tag.OfLongs(page.Width);
        tags[TiffField.Height] = Tag.OfLongs(page.Height);
        tags[TiffField.SamplesPerPixel] = Tag.OfShorts(channels);
        tags[TiffField.BitsPerSample] = Tag.OfShorts([.. Enumerable.Repeat<long>(isBilevel ? 1 : page.BitDepth, channels)]);
        tags[TiffField.PlanarConfiguration] = Tag.OfShorts(1);
        tags[TiffField.ExtraSamples] = page.HasAlpha ? Tag.OfShorts(UnassociatedAlpha) : null;
        List<long> offsets = [], lengths = [];
        foreach (byte[] strip in isBilevel ? [CompressBilevel(page, tags)] : Compress(page, tags, writer.IsBigEndian, cancellation))
        {
            offsets.Add(writer.Append(strip));
            lengths.Add(strip.Length);
        }

        tags[TiffField.StripOffsets] = Tag.OfLongs([.. offsets]);
        tags[TiffField.StripByteCounts] = Tag.OfLongs([.. lengths]);
    }

    /// <summary>Fax coding makes a dithered picture larger than its bare bits, so one that was no fax is deflated instead.</summary>
    private static byte[] CompressBilevel(RasterImage page, TagTree tags)
    {
        bool blackIsZero = page.Metadata.Encoding?.BlackIsZero == true;
        byte[] bits = Bilevel.Pack(page, blackIsZero), fax = LibTiff.ToGroup4(bits, page.Width, page.Height);
        bool isFax = fax.Length <= bits.Length || page.Metadata.Encoding?.IsFax == true;
        tags[TiffField.Photometric] = Tag.OfShorts((int)(blackIsZero ? Photometric.BlackIsZero : Photometric.WhiteIsZero));
        tags[TiffField.RowsPerStrip] = Tag.OfLongs(page.Height);
        tags[TiffField.Compression] = Tag.OfShorts((int)(isFax ? TiffCoding.Group4 : TiffCoding.Deflate));
        return isFax ? fax : Zlib.Compress(bits);
    }

    /// <summary>Strips are compressed side by side, a few at a time, and are the same on any number of cores.</summary>
    private static IEnumerable<byte[]> Compress(RasterImage page, TagTree tags, bool bigEndian, CancellationToken cancellation)
    {
        int rows = Math.Clamp(StripBytes / page.Layout.RowBytes, 1, page.Height);
        tags[TiffField.Photometric] = Tag.OfShorts((int)(page.Layout.Colours == 1 ? Photometric.BlackIsZero : Photometric.Rgb));
        tags[TiffField.RowsPerStrip] = Tag.OfLongs(rows);
        tags[TiffField.Compression] = Tag.OfShorts((int)TiffCoding.Deflate);
        tags[TiffField.Predictor] = Tag.OfShorts(HorizontalDifferences);
        foreach (int[] batch in Enumerable.Range(0, (page.Height + rows - 1) / rows).Chunk(2 * Environment.ProcessorCount))
        {
            byte[][] strips = new byte[batch.Length][];
            Parallel.For(0, batch.Length, new ParallelOptions { CancellationToken = cancellation }, index =>
                strips[index] =
                    Zlib.Compress(Differences(page, batch[index] * rows, Math.Min(rows, page.Height - batch[index] * rows), bigEndian)));
            foreach (byte[] strip in strips)
            {
                yield return strip;
            }
        }
    }

    private static byte[] Differences(RasterImage page, int firstRow, int rows, bool bigEndian)
    {
        int rowBytes = page.Layout.RowBytes;
        byte[] strip = new byte[rows * rowBytes];
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<byte> from = page.Samples.AsSpan((firstRow + row) * rowBytes, rowBytes);
            Span<byte> to = strip.AsSpan(row * rowBytes, rowBytes);
            if (page.BitDepth == 8)
            {
                Subtract(from, to, page.Channels);
            }
            else
            {
                Subtract(MemoryMarshal.Cast<byte, ushort>(from), MemoryMarshal.Cast<byte, ushort>(to), page.Channels);
            }
        }

        if (page.BitDepth == 16 && bigEndian == BitConverter.IsLittleEndian)
        {
            Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(strip.AsSpan());
            ReverseEndianness(words, words);
        }

        return strip;
    }

    private static void Subtract<T>(ReadOnlySpan<T> row, Span<T> differences, int channels)
        where T : IBinaryInteger<T>
    {
        row[..channels].CopyTo(differences);
        for (int at = channels; at < row.Length; at++)
        {
            differences[at] = row[at] - row[at - channels];
        }
    }
}
