using ImageFilters.Codecs;

namespace ImageFilters.Benchmarks;

/// <summary>The Kodak pictures, turned to landscape and tiled, with Gaussian noise.</summary>
internal static class BenchmarkPicture
{
    private const int TileWidth = 768, TileHeight = 512;

    public static RasterImage Make(int width, int height, double noise = 8)
    {
        RasterImage[] tiles = Corpus.Load("kodak", "*.png");
        var layout = new PixelLayout(width, height, 3, 8);
        byte[] samples = layout.Allocate();
        int across = (width - 1) / TileWidth + 1;
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                RasterImage tile = tiles[(y / TileHeight * across + x / TileWidth) % tiles.Length];
                int offset = tile.Width == TileWidth ? tile.Layout.OffsetOf(x % TileWidth, y % TileHeight) : tile.Layout.OffsetOf(y % TileHeight, TileWidth - 1 - x % TileWidth);
                tile.Samples.AsSpan(offset, 3).CopyTo(samples.AsSpan(layout.OffsetOf(x, y)));
            }
        }

        var random = new Random(1);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = (byte)Math.Clamp(samples[i] + 0.5 + noise * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()), 0, 255);
        }

        return new RasterImage(layout, samples);
    }

    /// <summary>As a 4:2:0 JPEG of quality 92.</summary>
    public static void Save(RasterImage image, string path) => File.WriteAllBytes(path, ImageWriter.Encode(
        ImageFormat.Jpeg,
        [image.WithMetadata(new ImageMetadata { Encoding = new SourceEncoding("JPEG", HasQuarterChroma: true) })],
        new WriteRequest()).ToArray());
}
