using MathNet.Numerics.LinearAlgebra;

namespace ImageFilters.Tests;

/// <summary>The rivals of GMS3 and GLAS.</summary>
internal static class RivalTwin
{
    private static readonly (int X, int Y)[] Sides = [(1, 0), (-1, 0), (0, 1), (0, -1)];

    public static Grid Luma(Grid image) =>
        image.Channels == 1 ? image : image.Plane((x, y) => 0.299 * image[x, y, 0] + 0.587 * image[x, y, 1] + 0.114 * image[x, y, 2]);

    public static Grid AdaptiveUnsharp(Grid image)
    {
        static Grid High(Grid g) => g.Plane((x, y) => Grid.Window(1).Sum(d => g[x, y] - g[x + d.X, y + d.Y]));
        Grid luma = Luma(image), dynamics = High(luma), result = new(image.Width, image.Height, 1);
        Grid[] z = [luma.Plane((x, y) => 2 * luma[x, y] - luma[x - 1, y] - luma[x + 1, y]), luma.Plane((x, y) => 2 * luma[x, y] - luma[x, y - 1] - luma[x, y + 1])];
        Grid[] filtered = [.. z.Select(High)];
        for (int y = 0; y < image.Height; y++)
        {
            var lambda = Vector<double>.Build.Dense(2);
            var r = Matrix<double>.Build.Dense(2, 2);
            for (int x = 0; x < image.Width; x++)
            {
                result[x, y] = luma[x, y] + lambda[0] * z[0][x, y] + lambda[1] * z[1][x, y];
                double[] window = [.. Grid.Window(1).Select(d => luma[x + d.X, y + d.Y])];
                double variance = (9 * window.Sum(level => level * level) - Math.Pow(window.Sum(), 2)) / 81;
                var g = Vector<double>.Build.Dense(2, axis => filtered[axis][x, y]);
                double gain = variance switch { < 60 => 1, < 200 => 4, _ => 3 };
                r = (r + g.OuterProduct(g)) / 2;
                lambda += 2 * 0.1 * ((gain - 1) * dynamics[x, y] - lambda * g) * (r + 1e4 * Matrix<double>.Build.DenseIdentity(2)).Solve(g);
            }
        }

        return WithLuma(image, result);
    }

    public static Grid ConstrainedUnsharp(Grid image, double sigma)
    {
        static IEnumerable<double> Window(Grid g, int x, int y) => Grid.Window(1).Select(d => g[x + d.X, y + d.Y]);
        Grid luma = Luma(image), sharp = ClassicTwin.Laplacian(luma, 0.3);
        Grid f = luma.Plane((x, y) => Window(luma, x, y).Where(level => Math.Abs(level - luma[x, y]) <= 3 * sigma).Average());
        return WithLuma(image, f.Plane((x, y) => Math.Clamp(f[x, y] + sharp[x, y] - luma[x, y], Window(f, x, y).Min(), Window(f, x, y).Max())));
    }

    public static Grid AdaptiveBilateral(Grid g, double sigma)
    {
        Grid mean = ClassicTwin.Mean(g, 3);
        return g.Map((x, y, c) =>
        {
            double zeta = g[x, y, c] - mean[x, y, c], range = Math.Max(3 * sigma, 10);
            (double Level, double Exponent)[] window =
            [
                .. from d in Grid.Window(3)
                   let level = g[x + d.X, y + d.Y, c]
                   select (level, -(d.X * d.X + d.Y * d.Y) / 2.0 - Math.Pow(level - g[x, y, c] - zeta, 2) / (2 * range * range)),
            ];
            return window.Sum(node => node.Level * Math.Exp(node.Exponent)) / window.Sum(node => Math.Exp(node.Exponent));
        });
    }

    public static Grid Diffusion(Grid image)
    {
        double[] means =
        [
            .. Enumerable.Range(0, image.Channels).Select(c => Math.Max(0.5, Pixels(image).Average(p =>
                double.Hypot(image[p.X + 1, p.Y, c] - image[p.X - 1, p.Y, c], image[p.X, p.Y + 1, c] - image[p.X, p.Y - 1, c]) / 2))),
        ];
        return Enumerable.Range(0, 8).Aggregate(image, (u, _) =>
        {
            Grid conductance = u.Map((x, y, c) =>
            {
                double Slope(int i, int j) => Math.Max((u[x + i, y + j, c] - u[x, y, c]) * (u[x, y, c] - u[x - i, y - j, c]), 0);
                (double s, double forward, double backward, double width) = (Math.Sqrt(Slope(1, 0) + Slope(0, 1)), means[c], 3 * means[c], means[c]);
                return 1 / (1 + Math.Pow(s / forward, 4)) - forward / (2 * backward) / (1 + Math.Pow((s - backward) / width, 2));
            });
            return u.Map((x, y, c) =>
                u[x, y, c] + 0.1 * Sides.Sum(d => (conductance[x, y, c] + conductance[x + d.X, y + d.Y, c]) / 2 * (u[x + d.X, y + d.Y, c] - u[x, y, c])));
        });
    }

    public static Grid DifferenceOfSmoothers(Grid image, double sigma)
    {
        Grid luma = Luma(image);
        (int X, int Y)[] patch = [.. Grid.Window(2)];
        (int X, int Y, double Distance)[][] neighbours =
        [
            .. Pixels(image).Select(p => (
                from d in Grid.Window(3)
                let n = (X: p.X + d.X, Y: p.Y + d.Y)
                where n.X >= 0 && n.Y >= 0 && n.X < image.Width && n.Y < image.Height
                select (n.X, n.Y, patch.Average(e => Math.Pow(luma[p.X + e.X, p.Y + e.Y] - luma[n.X + e.X, n.Y + e.Y], 2)))).ToArray()),
        ];
        Func<Grid, Grid> narrow = Smoother(2 * sigma), wide = Smoother(6 * sigma);
        Grid sharpLuma = Sharpen(luma, 2), chroma = Sharpen(image.Map((x, y, c) => image[x, y, c] - luma[x, y]), 0.2);
        return image.Map((x, y, c) => sharpLuma[x, y] + chroma[x, y, c]);

        Grid Sharpen(Grid g, double beta)
        {
            Grid p = narrow(g), smoother = wide(p);
            return narrow(p.Map((x, y, c) => p[x, y, c] + beta * (p[x, y, c] - smoother[x, y, c])));
        }

        Func<Grid, Grid> Smoother(double h)
        {
            double K(int x, int y, Func<int, int, double> v) => neighbours[y * image.Width + x].Sum(n => Math.Exp(-n.Distance / (h * h)) * v(n.X, n.Y));
            Grid balance = Enumerable.Range(0, 5).Aggregate(luma.Plane((_, _) => 1), (c, _) => c.Plane((x, y) => Math.Sqrt(c[x, y] / K(x, y, (i, j) => c[i, j]))));
            return v => v.Map((x, y, c) => K(x, y, (i, j) => balance[i, j] * v[i, j, c]) / K(x, y, (i, j) => balance[i, j]));
        }
    }

    public static IEnumerable<(int X, int Y)> Pixels(Grid image) =>
        from y in Enumerable.Range(0, image.Height) from x in Enumerable.Range(0, image.Width) select (x, y);

    private static Grid WithLuma(Grid image, Grid luma)
    {
        Grid before = Luma(image);
        return image.Map((x, y, c) => image[x, y, c] - before[x, y] + luma[x, y]);
    }
}
