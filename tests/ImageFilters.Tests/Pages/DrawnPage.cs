using System.Drawing;

namespace ImageFilters.Tests.Pages;

/// <summary>A page that a test draws on, about A4 at 100 DPI, as the share of light that each pixel gives back in each colour.</summary>
internal sealed class DrawnPage(int seed = 1)
{
    public const int Width = 840, Height = 1188;

    private static readonly Lazy<Grid> Paragraph = new(() => Grid.Of(Pictures.Load("scans/font1-1-150dpi.jpg")));

    private readonly double[] light = [.. Enumerable.Repeat(1.0, 3 * Width * Height)];

    public Random Random { get; } = new(seed);

    /// <summary>Three paragraphs, with room for more below them.</summary>
    public static DrawnPage Printed(int seed = 1) => new DrawnPage(seed).Print(120, 90).Print(120, 370).Print(120, 650, height: 140);

    /// <summary>The mean of a rectangle in one colour.</summary>
    public static double Mean(RasterImage image, Rectangle area, int colour = 0) => Levels(image, area, colour).Average();

    public static IEnumerable<int> Levels(RasterImage image, Rectangle area, int colour = 0) =>
        from y in Enumerable.Range(area.Top, area.Height)
        from x in Enumerable.Range(area.Left, area.Width)
        select image.SampleAt((y * image.Width + x) * image.Channels + colour);

    /// <summary>The pixels that are darker than mid-grey.</summary>
    public static int CountInk(RasterImage image) => Levels(image, new Rectangle(0, 0, image.Width, image.Height)).Count(level => level < 128);

    /// <summary>Multiplies a rectangle by a function of x, y and colour.</summary>
    public DrawnPage Shade(Rectangle area, Func<int, int, int, double> share)
    {
        area.Intersect(new Rectangle(0, 0, Width, Height));
        for (int y = area.Top; y < area.Bottom; y++)
        {
            for (int i = 3 * area.Left; i < 3 * area.Right; i++)
            {
                light[3 * y * Width + i] *= share(i / 3, y, i % 3);
            }
        }

        return this;
    }

    public DrawnPage Box(Rectangle area, params double[] shares) => Shade(area, (_, _, colour) => shares[colour % shares.Length]);

    public DrawnPage Print(int left, int top, int width = 600, int height = 275, double depth = 0.9) =>
        Shade(new Rectangle(left, top, width, height), (x, y, _) => 1 - depth * InkAt(x - left, y - top));

    public DrawnPage ShowThrough() => Shade(new Rectangle(120, 200, 600, 275), (x, y, _) =>
        1 - 0.08 * Grid.Window(1).Average(near => InkAt(720 - x + near.X, y - 200 + near.Y)));

    public DrawnPage Disc(int x, int y, double radius, double depth) => Shade(
        Rectangle.Inflate(new Rectangle(x, y, 1, 1), (int)radius + 1, (int)radius + 1),
        (across, down, _) => 1 - depth * Math.Clamp(radius + 0.5 - double.Hypot(across - x, down - y), 0, 1));

    /// <summary>A wavy line of 100 by 30 pixels.</summary>
    public DrawnPage Scribble(int left, int top, double depth) => Shade(new Rectangle(left, top, 100, 30), (x, y, _) =>
        1 - depth * Math.Clamp(1.3 - Math.Abs(y - top - 15 - 11 * Math.Sin(x / 7.0)) / double.Hypot(1, 11 / 7.0 * Math.Cos(x / 7.0)), 0, 1));

    /// <summary>Takes half of the light from the lower right, over some 60 pixels.</summary>
    public DrawnPage Shadow() => Shade(new Rectangle(0, 0, Width, Height), (x, y, _) => 1 - 0.5 / (1 + Math.Exp((1000 - x - y) / 20.0)));

    public RasterImage Scan(double paper = 255, double noise = 0, int channels = 1)
    {
        byte[] samples = new byte[channels * Width * Height];
        for (int i = 0; i < samples.Length; i++)
        {
            double grain = 2.45 * noise * (Random.NextDouble() - Random.NextDouble());
            samples[i] = (byte)Math.Clamp(paper * light[i * (3 / channels)] + grain + 0.5, 0, 255);
        }

        return RasterImage.FromSamples(Width, Height, channels, samples);
    }

    private static double InkAt(int x, int y) => Math.Clamp((195 - Paragraph.Value[x + 10, y + 22]) / 80, 0, 1);
}
