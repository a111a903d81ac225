using Sdcb.SimdCodecs.Jpeg;

namespace ImageFilters.Codecs;

/// <summary>
/// Compresses pixels into a JPEG without metadata. Huffman tables made for the picture save 1 to 12% of a photograph's bytes,
/// but double the time. So a large picture gets them only where a sample shows that they pay.
/// </summary>
internal static class JpegCompressor
{
    private const int LargePixels = 4_000_000;

    /// <summary>The sample is one band of whole blocks in so many.</summary>
    private const int BandRows = 16, BandsApart = 32;

    private const double LeastSaving = 0.02;

    public static Memory<byte> Compress(RasterImage image, int quality, bool hasQuarterChroma)
    {
        var standard = new JpegEncodeOptions
        {
            Quality = quality,
            Subsampling = hasQuarterChroma ? JpegSubsampling.Chroma420 : JpegSubsampling.Chroma444,
        };
        if (image.Layout.Pixels < LargePixels)
        {
            return Encode(image.Samples, standard with { OptimizeHuffman = true });
        }

        if (new HuffmanRecoder(Encode(SampleOf(image), standard)).Saving < LeastSaving)
        {
            return Encode(image.Samples, standard);
        }

        // The encoder leaves its buffer with the thread that ran it, so a pool's threads would each keep one.
        Task<byte[]> encoding = Task.Factory.StartNew(() => Encode(image.Samples, standard), TaskCreationOptions.LongRunning);
        return new HuffmanRecoder(encoding.GetAwaiter().GetResult()).Fitted();

        byte[] Encode(byte[] rows, JpegEncodeOptions options) =>
            JpegEncoder.Encode(rows, image.Width, rows.Length / image.Layout.RowBytes, image.Channels, options);
    }

    private static byte[] SampleOf(RasterImage image)
    {
        int bands = image.Height / BandRows, count = TileShape.Parts(bands, BandsApart), bandBytes = BandRows * image.Layout.RowBytes;
        byte[] sample = new byte[count * bandBytes];
        for (int index = 0; index < count; index++)
        {
            int band = (2 * index + 1) * bands / (2 * count);
            image.Samples.AsSpan(band * bandBytes, bandBytes).CopyTo(sample.AsSpan(index * bandBytes));
        }

        return sample;
    }
}
