namespace ImageFilters.Tests;

internal static class ClassicTwin
{
    public static Grid Mean(Grid image, int radius) => image.Map((x, y, c) => Grid.Window(radius).Average(d => image[x + d.X, y + d.Y, c]));

    public static Grid Laplacian(Grid g, double amount) =>
        g.Map((x, y, c) => g[x, y, c] + amount * (4 * g[x, y, c] - g[x - 1, y, c] - g[x + 1, y, c] - g[x, y - 1, c] - g[x, y + 1, c]));

    /// <summary>In whole 16-bit steps, so that a tie is exact.</summary>
    public static Grid Lum(Grid image, int radius, int l) => image.Map((x, y, c) =>
    {
        double[] r = [.. Grid.Window(radius).Select(d => Math.Round(257 * image[x + d.X, y + d.Y, c])).Order()];
        double value = Math.Round(257 * image[x, y, c]), middle = (r[l - 1] + r[^l]) / 2;
        return (r[l - 1] < value && value <= middle ? r[l - 1] : middle < value && value < r[^l] ? r[^l] : value) / 257;
    });

    public static Grid Fnrm(Grid image)
    {
        var f = Grid.FromPixels(image.Width, image.Height, 3, (x, y) =>
        {
            double[][] window = [.. Grid.Window(2).Select(d => image.Rgb(x + d.X, y + d.Y))];
            double[] Mu(int a, int b)
            {
                double[] d = [.. window.Select(pixel => double.Hypot(pixel[a] - window[12][a], pixel[b] - window[12][b]))];
                double p = d.Max();
                return [.. d.Select(distance => p == 0 ? 1 : Math.Pow(1 - distance / p, 2))];
            }

            return [.. Enumerable.Range(0, 3).Select(c =>
            {
                double[] weights = [.. Mu(c, (c + 1) % 3).Zip(Mu(c, (c + 2) % 3), (first, second) => first * second)];
                return window.Zip(weights, (pixel, weight) => weight * pixel[c]).Sum() / weights.Sum();
            })];
        });
        Grid average = f.Plane((x, y) => f.Rgb(x, y).Average()), local = Mean(f.Map((x, y, c) => f[x, y, c] - average[x, y]), 2);
        return image.Map((x, y, c) => average[x, y] + local[x, y, c]);
    }
}
