namespace ImageFilters.Tests;

internal static class LocalGraphTwin
{
    public static double Immerkaer(Grid image, int channel)
    {
        int[] mask = [1, -2, 1];
        double[] responses =
        [
            .. from y in Enumerable.Range(1, Math.Max(0, image.Height - 2))
               from x in Enumerable.Range(1, Math.Max(0, image.Width - 2))
               select Grid.Window(1).Sum(d => mask[d.X + 1] * mask[d.Y + 1] * image[x + d.X, y + d.Y, channel]),
        ];
        return responses.Length == 0 ? 0 : Math.Sqrt(Math.PI / 2) * responses.Average(Math.Abs) / 6;
    }

    public static Grid Gms3(Grid image, double alpha, double lambda, double threshold, bool normalized) => image.MapPixels((x, y) =>
    {
        (List<double[]> inside, List<double[]> outside) = Component(image, x, y, threshold);
        double Weight(double[] pixel) => Math.Exp(-Grid.Distance(pixel, inside[0]) / (2 * alpha * alpha));
        double[] smooth = [.. Enumerable.Range(0, 3).Select(c => inside.Sum(pixel => Weight(pixel) * pixel[c]) / inside.Sum(Weight))];
        double[] v = [.. smooth.Select((s, c) => outside.Count == 0 ? 0 : outside.Average(pixel => pixel[c] - s))];
        double length = Grid.Distance(v, [0, 0, 0]);
        double step = !normalized ? lambda : length < 0.001 ? 0 : lambda / length;
        return [.. smooth.Select((s, c) => s - step * v[c])];
    });

    public static Grid Links(Grid image, double threshold) => image.Plane((x, y) =>
    {
        List<double[]> inside = Component(image, x, y, threshold).Inside;
        return inside.SelectMany((pixel, index) => inside.Take(index).Where(other => Grid.Distance(pixel, other) < threshold)).Count();
    });

    /// <summary>The window's pixels that are linked to the centre through any chain, the centre first, and the rest.</summary>
    private static (List<double[]> Inside, List<double[]> Outside) Component(Grid image, int x, int y, double threshold)
    {
        List<double[]> inside = [image.Rgb(x, y)];
        List<double[]> outside = [.. Grid.Window(1).Where(d => d != (0, 0)).Select(d => image.Rgb(x + d.X, y + d.Y))];
        while (outside.Find(pixel => inside.Exists(member => Grid.Distance(pixel, member) < threshold)) is { } linked)
        {
            outside.Remove(linked);
            inside.Add(linked);
        }

        return (inside, outside);
    }
}
