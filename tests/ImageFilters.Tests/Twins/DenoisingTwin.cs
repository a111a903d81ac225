using MathNet.Numerics.LinearAlgebra;

namespace ImageFilters.Tests;

/// <summary>BM3D for white noise.</summary>
internal static class DenoisingTwin
{
    private static readonly double[] Kaiser = [0.4387, 0.6813, 0.8768, 0.9858, 0.9858, 0.8768, 0.6813, 0.4387];
    private static readonly Matrix<double> Basis = Matrix<double>.Build.Dense(8, 8, (k, x) => Math.Cos(Math.PI * k * (x + 0.5) / 8) * Math.Sqrt(k == 0 ? 0.125 : 0.25));

    /// <summary>Filters Y, U and V, in which white noise of sigma has sigma over root 3; or grey.</summary>
    public static Grid InOpponentSpace(Grid image, double sigma, Func<Grid[], double, Grid[]> filter)
    {
        if (image.Channels == 1)
        {
            return filter([image], sigma)[0];
        }

        var toOpponent = Matrix<double>.Build.DenseOfRowArrays([1, 1, 1], [1, 0, -1], [1, -2, 1]).NormalizeRows(2) / Math.Sqrt(3);
        Grid[] planes = filter([.. Enumerable.Range(0, 3).Select(c => image.Plane((x, y) => toOpponent.Row(c) * Vector<double>.Build.Dense(image.Rgb(x, y))))], sigma / Math.Sqrt(3));
        Matrix<double> toRgb = toOpponent.Inverse();
        return image.MapPixels((x, y) => [.. toRgb * Vector<double>.Build.Dense(3, c => planes[c][x, y])]);
    }

    public static Grid[] Bm3d(Grid[] planes, double sigma, double alpha)
    {
        List<(int X, int Y)[]> groups = Match(planes[0], step: 5, size: 16, limit: 3000);
        Grid[] estimates = [.. planes.Select((plane, c) => Filter(plane, null, groups, sigma, 2.7, c == 0 ? alpha : 1))];
        if (alpha > 1)
        {
            return estimates;
        }

        groups = Match(estimates[0], step: 4, size: 32, limit: 400);
        return [.. planes.Select((plane, c) => Filter(plane, estimates[c], groups, sigma, 0.6))];
    }

    private static List<(int X, int Y)[]> Match(Grid plane, int step, int size, double limit)
    {
        IEnumerable<int> References(int length) => Enumerable.Range(0, length - 7).Where(at => at % step == 0 || at == length - 8);
        return
        [
            .. from y in References(plane.Height)
               from x in References(plane.Width)
               let near = (from j in Enumerable.Range(0, plane.Height - 7)
                           from i in Enumerable.Range(0, plane.Width - 7)
                           where Math.Abs(i - x) <= 15 && Math.Abs(j - y) <= 12
                           let distance = Math.Pow((Block(plane, (i, j)) - Block(plane, (x, y))).FrobeniusNorm(), 2) / 64
                           where distance < limit
                           orderby distance
                           select (i, j)).Take(size).ToArray()
               select near[..(1 << int.Log2(near.Length))],
        ];
    }

    /// <summary>Without an estimate <paramref name="strength"/> is the threshold in deviations; with one, the share of the noise in Wiener's gain.</summary>
    private static Grid Filter(Grid noisy, Grid estimate, List<(int X, int Y)[]> groups, double sigma, double strength, double alpha = 1)
    {
        Grid sums = new(noisy.Width, noisy.Height, 1), weights = new(noisy.Width, noisy.Height, 1);
        foreach ((int X, int Y)[] group in groups)
        {
            Matrix<double> haar = Haar(group.Length);
            Matrix<double> Spectrum(Grid plane) => haar * Matrix<double>.Build.DenseOfRowArrays(group.Select(at => (Basis * Block(plane, at)).TransposeAndMultiply(Basis).ToRowMajorArray()));
            Matrix<double> t = Spectrum(noisy);
            Matrix<double> gains = estimate is null ? t.Map(c => Math.Abs(c) > strength * sigma ? 1.0 : 0) : Spectrum(estimate).Map(c => c * c / (c * c + strength * sigma * sigma));
            gains[0, 0] = 1;
            t = t.PointwiseMultiply(gains);
            double passed = Math.Pow(gains.FrobeniusNorm(), 2);
            if (alpha > 1)
            {
                double t0 = Math.Abs(t[0, 0]);
                passed = 1 + t.Enumerate().Skip(1).Where(c => c != 0).Sum(c => Math.Pow(1 - 1 / alpha, 2) * Math.Pow(Math.Abs(c / t0), 2 / alpha) + Math.Pow(Math.Abs(c / t0), 2 / alpha - 2) / (alpha * alpha));
                t = t.Map(c => Math.Sign(c) * t0 * Math.Pow(Math.Abs(c / t0), 1 / alpha));
            }

            foreach (((int x, int y), Vector<double> row) in group.Zip(haar.TransposeThisAndMultiply(t).EnumerateRows()))
            {
                Matrix<double> block = Basis.TransposeThisAndMultiply(Matrix<double>.Build.Dense(8, 8, (v, u) => row[8 * v + u])) * Basis;
                for (int i = 0; i < 64; i++)
                {
                    double weight = Kaiser[i % 8] * Kaiser[i / 8] / passed;
                    sums[x + i % 8, y + i / 8] += weight * block[i / 8, i % 8];
                    weights[x + i % 8, y + i / 8] += weight;
                }
            }
        }

        return noisy.Plane((x, y) => sums[x, y] / weights[x, y]);
    }

    private static Matrix<double> Block(Grid plane, (int X, int Y) at) => Matrix<double>.Build.Dense(8, 8, (y, x) => plane[at.X + x, at.Y + y]);

    private static Matrix<double> Haar(int size) => size == 1 ? Matrix<double>.Build.DenseIdentity(1)
        : Haar(size / 2).KroneckerProduct(Matrix<double>.Build.Dense(1, 2, [1, 1])).Stack(Matrix<double>.Build.DenseIdentity(size / 2).KroneckerProduct(Matrix<double>.Build.Dense(1, 2, [1, -1]))) / Math.Sqrt(2);
}
