namespace ImageFilters.Tests;

/// <summary>The twins' picture: doubles on 0..255, with the edge repeated beyond the border.</summary>
internal sealed class Grid(int width, int height, int channels)
{
    private readonly double[] values = new double[width * height * channels];

    public int Width => width;

    public int Height => height;

    public int Channels => channels;

    public double this[int x, int y, int channel = 0]
    {
        get => values[(Math.Clamp(y, 0, height - 1) * width + Math.Clamp(x, 0, width - 1)) * channels + channel];
        set => values[(y * width + x) * channels + channel] = value;
    }

    public static Grid From(int width, int height, int channels, Func<int, int, int, double> value) =>
        FromPixels(width, height, channels, (x, y) => [.. Enumerable.Range(0, channels).Select(channel => value(x, y, channel))]);

    public static Grid FromPixels(int width, int height, int channels, Func<int, int, double[]> pixel)
    {
        var grid = new Grid(width, height, channels);
        for (int i = 0; i < width * height; i++)
        {
            Array.Copy(pixel(i % width, i / width), 0, grid.values, i * channels, channels);
        }

        return grid;
    }

    /// <summary>The colour channels, without alpha.</summary>
    public static Grid Of(RasterImage image) => From(
        image.Width, image.Height, image.Layout.Colours, (x, y, channel) => image.SampleAt((y * image.Width + x) * image.Channels + channel) / (image.BitDepth == 8 ? 1.0 : 257));

    public static IEnumerable<(int X, int Y)> Window(int radius) =>
        from y in Enumerable.Range(-radius, 2 * radius + 1) from x in Enumerable.Range(-radius, 2 * radius + 1) select (x, y);

    public static double Distance(double[] first, double[] second) => Math.Sqrt(first.Zip(second, (a, b) => (a - b) * (a - b)).Sum());

    /// <summary>A pixel as RGB; grey gives R=G=B.</summary>
    public double[] Rgb(int x, int y) => [this[x, y], this[x, y, Math.Min(1, channels - 1)], this[x, y, channels - 1]];

    public Grid Map(Func<int, int, int, double> value) => From(width, height, channels, value);

    public Grid MapPixels(Func<int, int, double[]> pixel) => FromPixels(width, height, channels, pixel);

    public Grid Plane(Func<int, int, double> value) => From(width, height, 1, (x, y, _) => value(x, y));

    public RasterImage ToImage(int bitDepth) => bitDepth == 8
        ? RasterImage.FromSamples(width, height, channels, [.. values.Select(value => (byte)(Math.Clamp(value, 0, 255) + 0.5))])
        : RasterImage.FromSamples16(width, height, channels, [.. values.Select(value => (ushort)(Math.Clamp(value, 0, 255) * 257 + 0.5))]);
}
