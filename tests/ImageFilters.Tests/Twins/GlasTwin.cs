using MathNet.Numerics.LinearAlgebra;

namespace ImageFilters.Tests;

internal static class GlasTwin
{
    public static Grid Apply(Grid image, GlasFilter options)
    {
        Grid luma = image.Plane((x, y) => image.Rgb(x, y) is var rgb ? 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2] : 0);
        Grid cb = image.Plane((x, y) => (image.Rgb(x, y)[2] - luma[x, y]) / 1.772), cr = image.Plane((x, y) => (image.Rgb(x, y)[0] - luma[x, y]) / 1.402);
        Grid dx = image.Plane((x, y) => Grid.Window(1).Sum(d => d.X * (2 - Math.Abs(d.Y)) * luma[x + d.X, y + d.Y]) / 8);
        Grid dy = image.Plane((x, y) => Grid.Window(1).Sum(d => d.Y * (2 - Math.Abs(d.X)) * luma[x + d.X, y + d.Y]) / 8);

        // For each pixel: C's three entries, gamma and Q.
        var steering = Grid.FromPixels(image.Width, image.Height, 5, (x, y) =>
        {
            var gradients = Matrix<double>.Build.DenseOfRowArrays(Grid.Window(2).Select(d => new[] { dx[x + d.X, y + d.Y], dy[x + d.X, y + d.Y] }));
            var eigen = gradients.TransposeThisAndMultiply(gradients).Evd(Symmetricity.Symmetric);
            (double s1, double s2) = (Math.Sqrt(Math.Max(0, eigen.D[1, 1])), Math.Sqrt(Math.Max(0, eigen.D[0, 0])));
            (Vector<double> v1, Vector<double> v2) = (eigen.EigenVectors.Column(1), eigen.EigenVectors.Column(0));
            double rho = (s1 + 1) / (s2 + 1), gamma = Math.Pow((s1 * s2 + 1) / 25, options.Sensitivity);
            Matrix<double> c = gamma * (rho * v1.OuterProduct(v1) + v2.OuterProduct(v2) / rho);
            return [c[0, 0], c[0, 1], c[1, 1], gamma, s1 + s2 > 0 ? s1 * (s1 - s2) / (s1 + s2) : 0];
        });

        Grid Filter(Grid g, Func<int, int, double> q)
        {
            Grid laplacian = g.Plane((x, y) => (4 * g[x, y] - g[x - 1, y] - g[x + 1, y] - g[x, y - 1] - g[x, y + 1]) / 2);
            return g.Plane((x, y) =>
            {
                double sum = 0, weights = 0;
                foreach ((int i, int j) in Grid.Window(options.Radius))
                {
                    double form = steering[x + i, y + j, 0] * i * i + 2 * steering[x + i, y + j, 1] * i * j + steering[x + i, y + j, 2] * j * j;
                    double k = steering[x + i, y + j, 3] * Math.Exp(-form / (2 * Math.Pow(options.Bandwidth.Value, 2)));
                    sum += k * (g[x + i, y + j] + q(x, y) * laplacian[x + i, y + j]);
                    weights += k;
                }

                return sum / weights;
            });
        }

        Grid newLuma = Filter(luma, (x, y) => options.Amount.Value * Math.Clamp((200 - steering[x, y, 4]) / 50, 0, 1));
        Grid newCb = Filter(cb, (_, _) => options.ChromaAmount), newCr = Filter(cr, (_, _) => options.ChromaAmount);
        return image.MapPixels((x, y) =>
        {
            double red = newLuma[x, y] + 1.402 * newCr[x, y], blue = newLuma[x, y] + 1.772 * newCb[x, y];
            return [red, (newLuma[x, y] - 0.299 * red - 0.114 * blue) / 0.587, blue];
        });
    }
}
