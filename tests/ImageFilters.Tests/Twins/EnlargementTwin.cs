namespace ImageFilters.Tests;

internal static class EnlargementTwin
{
    public static Grid Interpolate(Grid image, int factor, PixelGrid grid, Interpolation method)
    {
        var wide = Grid.From(image.Width * factor, image.Height, image.Channels, (x, y, c) => Along(i => image[i, y, c], image.Width, x));
        return Grid.From(wide.Width, image.Height * factor, image.Channels, (x, y, c) => Along(i => wide[x, i, c], image.Height, y));

        double Along(Func<int, double> sample, int length, int index)
        {
            double position = Position(index, length, factor, grid);
            return position == Unclamped(index, factor, grid) ? At(sample, length, position, method) : sample((int)position);
        }
    }

    public static Grid BestNeighbor(Grid image, Grid smooth, PixelGrid grid, double beta, int windowSize)
    {
        int factor = smooth.Width / image.Width;
        Grid nearest = smooth.Map((x, y, c) => image[(int)Math.Floor(Position(x, image.Width, factor, grid) + 0.5), (int)Math.Floor(Position(y, image.Height, factor, grid) + 0.5), c]);
        return smooth.MapPixels((x, y) =>
        {
            double[] r = smooth.Rgb(x, y);
            double[] b = Grid.Window(windowSize / 2).Prepend((X: 0, Y: 0)).Select(d => nearest.Rgb(x + d.X, y + d.Y)).MinBy(pixel => Grid.Distance(pixel, r));
            return [.. b.Zip(r, (best, interpolated) => beta * best + (1 - beta) * interpolated)];
        });
    }

    private static double Position(int index, int length, int factor, PixelGrid grid) =>
        Math.Clamp(Unclamped(index, factor, grid), 0, length - 1);

    private static double Unclamped(int index, int factor, PixelGrid grid) =>
        grid == PixelGrid.Center ? (index + 0.5) / factor - 0.5 : (double)index / factor;

    private static double At(Func<int, double> sample, int length, double position, Interpolation method)
    {
        int k = (int)Math.Floor(position);
        if (method == Interpolation.Pchip)
        {
            double t = position - k;
            return (2 * t * t * t - 3 * t * t + 1) * sample(k) + (t * t * t - 2 * t * t + t) * Slope(sample, length, k)
                + (3 * t * t - 2 * t * t * t) * sample(k + 1) + (t * t * t - t * t) * Slope(sample, length, k + 1);
        }

        double Weight(int index) => Math.Abs(index - position) is var x && method == Interpolation.Bilinear ? Math.Max(0, 1 - x)
            : method == Interpolation.Bicubic ? x < 1 ? 1.5 * x * x * x - 2.5 * x * x + 1 : x < 2 ? -0.5 * x * x * x + 2.5 * x * x - 4 * x + 2 : 0
            : method == Interpolation.SharpSinc ? MathNet.Numerics.Trig.Sinc(1.06 * x) * (1 - x * x / 9)
            : x < 3 ? MathNet.Numerics.Trig.Sinc(x) * MathNet.Numerics.Trig.Sinc(x / 3) : 0;
        return Enumerable.Range(k - 2, 6).Sum(index => Weight(index) * sample(index)) / Enumerable.Range(k - 2, 6).Sum(Weight);
    }

    private static double Slope(Func<int, double> sample, int length, int k)
    {
        double Delta(int i) => sample(i + 1) - sample(i);
        if (length < 3)
        {
            return Delta(0);
        }

        if (k > 0 && k < length - 1)
        {
            return Delta(k - 1) * Delta(k) > 0 ? 2 / (1 / Delta(k - 1) + 1 / Delta(k)) : 0;
        }

        (double near, double far) = k == 0 ? (Delta(0), Delta(1)) : (Delta(length - 2), Delta(length - 3));
        double slope = (3 * near - far) / 2;
        return Math.Sign(slope) != Math.Sign(near) ? 0 : Math.Sign(near) != Math.Sign(far) && Math.Abs(slope) > 3 * Math.Abs(near) ? 3 * near : slope;
    }
}
