using System.Drawing;

namespace ImageFilters.Tests;

/// <summary>A rotation about the centre, by Keys' cubic with a = -0.5 on premultiplied colours.</summary>
internal static class RotationTwin
{
    /// <summary>Red, green and blue, each times its opacity, and alpha.</summary>
    public static Grid Rotate(RasterImage image, double degrees, Canvas canvas, Color fill)
    {
        Grid source = Premultiplied(image);
        double[] beyond = [fill.R * fill.A / 255.0, fill.G * fill.A / 255.0, fill.B * fill.A / 255.0, fill.A];
        (double sine, double cosine) = Math.SinCos(degrees * Math.PI / 180);
        return Grid.From(canvas.Width, canvas.Height, 4, (column, row, channel) =>
        {
            (double across, double down) = (canvas.X + column + 0.5 - image.Width / 2.0, canvas.Y + row + 0.5 - image.Height / 2.0);
            double x = cosine * across + sine * down + image.Width / 2.0, y = cosine * down - sine * across + image.Height / 2.0;
            double covered = Covered(x, image.Width) * Covered(y, image.Height);
            (x, y) = (Math.Clamp(x - 0.5, 0, image.Width - 1), Math.Clamp(y - 0.5, 0, image.Height - 1));
            double value = Grid.Window(2)
                .Select(tap => (X: (int)x + tap.X, Y: (int)y + tap.Y))
                .Sum(tap => Cubic(tap.X - x) * Cubic(tap.Y - y) * source[tap.X, tap.Y, channel]);
            return covered * value + (1 - covered) * beyond[channel];
        });
    }

    public static Grid Premultiplied(RasterImage image) => Grid.FromPixels(image.Width, image.Height, 4, (x, y) =>
    {
        double[] pixel = [.. image.GetPixel(x, y).Select(sample => 255.0 * sample / image.Layout.MaxSample)];
        double alpha = image.HasAlpha ? pixel[^1] : 255;
        return [.. Enumerable.Range(0, 3).Select(colour => pixel[Math.Min(colour, image.Layout.Colours - 1)] * alpha / 255), alpha];
    });

    private static double Covered(double place, int side) => Math.Clamp(Math.Min(place, side - place) + 0.5, 0, 1);

    private static double Cubic(double distance) => Math.Abs(distance) switch
    {
        < 1 and var d => 1.5 * d * d * d - 2.5 * d * d + 1,
        < 2 and var d => -0.5 * d * d * d + 2.5 * d * d - 4 * d + 2,
        _ => 0,
    };
}
