namespace ImageFilters;

/// <summary>How a picture's samples lie in memory. Alpha, where there is one, is the last channel and is not premultiplied.</summary>
internal readonly record struct PixelLayout(int Width, int Height, int Channels, int BitDepth)
{
    public bool HasAlpha => Channels is 2 or 4;

    public int Colours => Channels < 3 ? 1 : 3;

    public int SampleBytes => BitDepth / 8;

    public int PixelBytes => Channels * SampleBytes;

    public int RowBytes => Width * PixelBytes;

    public int MaxSample => (1 << BitDepth) - 1;

    public long Pixels => (long)Width * Height;

    public double Bytes => (double)Pixels * PixelBytes;

    public int OffsetOf(int x, int y) => (y * Width + x) * PixelBytes;

    /// <summary>Room for the samples, not cleared.</summary>
    public byte[] Allocate() => Bytes <= Array.MaxLength
        ? HugePages.NewArray((int)Bytes)
        : throw new ImageException(ImageFault.ImageTooLarge, $"{Width}x{Height} pixels need more than the 2 GB that one picture can hold.");
}
