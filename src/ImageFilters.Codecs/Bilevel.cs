namespace ImageFilters.Codecs;

/// <summary>Pictures of one bit a pixel: faxes and scans of text.</summary>
internal static class Bilevel
{
    /// <summary>True for a picture that was stored or made so, and is still black and white.</summary>
    public static bool Suits(RasterImage image) =>
        (image.Metadata.Encoding?.BitDepth == 1 || image.Facts.IsBilevel)
        && (image.Channels == 1 || image.Metadata.IccProfile is null) && image.IsBlackAndWhite();

    /// <summary>Rows of bits, the first pixel highest, each row ending on a whole byte.</summary>
    public static byte[] Pack(RasterImage image, bool blackIsZero)
    {
        (int width, int step, int rowBytes) = (image.Width, image.Channels, (image.Width + 7) / 8);
        byte[] bits = new byte[rowBytes * image.Height];
        byte one = blackIsZero ? byte.MaxValue : byte.MinValue;
        for (int y = 0; y < image.Height; y++)
        {
            ReadOnlySpan<byte> row = image.Samples.AsSpan(y * image.Layout.RowBytes, image.Layout.RowBytes);
            Span<byte> packed = bits.AsSpan(y * rowBytes, rowBytes);
            for (int x = 0; x < width; x++)
            {
                packed[x >> 3] |= (byte)(~(row[x * step] ^ one) & (0x80 >> (x & 7)));
            }
        }

        return bits;
    }
}
