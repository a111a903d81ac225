using MathNet.Numerics.LinearAlgebra;

namespace ImageFilters.Tests;

internal static class QualityTwin
{
    public static Grid Grey(Grid image) => image.Plane((x, y) => image.Rgb(x, y) is var rgb ? Math.Floor(0.298936 * rgb[0] + 0.587043 * rgb[1] + 0.114021 * rgb[2] + 0.5) : 0);

    public static Grid Blur(Grid image, double sigma, int radius)
    {
        (int X, int Y, double Weight)[] taps = [.. Grid.Window(radius).Select(d => (d.X, d.Y, Math.Exp(-(d.X * d.X + d.Y * d.Y) / (2 * sigma * sigma))))];
        double total = taps.Sum(tap => tap.Weight);
        return image.Map((x, y, c) => taps.Sum(tap => tap.Weight * image[x + tap.X, y + tap.Y, c]) / total);
    }

    public static double? Ssim(Grid first, Grid second)
    {
        (Grid a, Grid b) = (Grey(first), Grey(second));
        Grid Mean(Func<int, int, double> value) => Blur(a.Plane(value), 1.5, 5);
        Grid ma = Blur(a, 1.5, 5), mb = Blur(b, 1.5, 5), aa = Mean((x, y) => a[x, y] * a[x, y]), bb = Mean((x, y) => b[x, y] * b[x, y]), ab = Mean((x, y) => a[x, y] * b[x, y]);
        const double C1 = 6.5025, C2 = 58.5225;
        return (from y in Enumerable.Range(5, Math.Max(0, a.Height - 10))
                from x in Enumerable.Range(5, Math.Max(0, a.Width - 10))
                let product = ma[x, y] * mb[x, y]
                let squares = ma[x, y] * ma[x, y] + mb[x, y] * mb[x, y]
                select (double?)(2 * product + C1) * (2 * (ab[x, y] - product) + C2) / ((squares + C1) * (aa[x, y] + bb[x, y] - squares + C2))).Average();
    }

    public static double Sharpness(Grid image)
    {
        Grid grey = Grey(image);
        static double Gradient(Func<int, double> line, int i) => i == 0 ? line(1) - line(0) : i == 7 ? line(7) - line(6) : (line(i + 1) - line(i - 1)) / 2;
        return (from top in Enumerable.Range(0, image.Height / 8)
                from left in Enumerable.Range(0, image.Width / 8)
                let s = Matrix<double>.Build.Dense(64, 2, (i, axis) => axis == 0
                    ? Gradient(x => grey[8 * left + x, 8 * top + i / 8], i % 8)
                    : Gradient(y => grey[8 * left + i % 8, 8 * top + y], i / 8)).Svd(false).S
                let r = s[0] > 0 ? (s[0] - s[1]) / (s[0] + s[1]) : 0
                select r > 0.2340 ? s[0] * r : 0).DefaultIfEmpty().Average();
    }
}
