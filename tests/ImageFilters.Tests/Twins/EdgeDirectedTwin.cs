using MathNet.Numerics.LinearAlgebra;
using Point = System.Numerics.Vector2;

namespace ImageFilters.Tests;

/// <summary>One pass over the doubled grid of one channel. Points are (column, row).</summary>
internal sealed class EdgeDirectedTwin(Grid image, int pass)
{
    private readonly Point a = pass == 0 ? new(1, 1) : new(0, 1), b = pass == 0 ? new(-1, 1) : new(1, 0);

    private IEnumerable<Point> NewPixels =>
        from y in Enumerable.Range(0, image.Height) from x in Enumerable.Range(0, image.Width) where pass == 0 ? x % 2 + y % 2 == 2 : x % 2 + y % 2 == 1 select new Point(x, y);

    /// <summary>Beyond the border, the nearest pixel of the same parity.</summary>
    private double this[Point p]
    {
        get => image[Inside((int)p.X, image.Width), Inside((int)p.Y, image.Height)];
        set => image[(int)p.X, (int)p.Y] = value;
    }

    public static Grid Enlarge(Grid image, Interpolation method, int factor)
    {
        Grid[] planes = [.. Enumerable.Range(0, image.Channels).Select(c => image.Plane((x, y) => image[x, y, c]))];
        for (int reached = 1; reached < factor; reached *= 2)
        {
            planes = [.. planes.Select(plane => Grid.From(2 * plane.Width - 1, 2 * plane.Height - 1, 1, (x, y, _) => plane[x / 2, y / 2]))];
            foreach (EdgeDirectedTwin twin in planes.SelectMany(plane => new[] { new EdgeDirectedTwin(plane, 0), new EdgeDirectedTwin(plane, 1) }))
            {
                twin.Run(method);
            }
        }

        return Grid.From(factor * image.Width, factor * image.Height, image.Channels, (x, y, c) => planes[c][x, y]);
    }

    private static int Inside(int at, int length) => at < 0 ? Math.Abs(at % 2) : at >= length ? length - 1 - at % 2 : at;

    private void Run(Interpolation method)
    {
        foreach (Point x in NewPixels)
        {
            this[x] = method == Interpolation.Nedi ? Nedi(x) : method == Interpolation.INedi ? Math.Clamp(INedi(x), Around(x, 1).Min(), Around(x, 1).Max()) : Fcbi(x);
        }

        for (int sweep = 1; method == Interpolation.Icbi && sweep <= 20 && Sweep(sweep <= 4 ? 1 : 2) >= 100; sweep++)
        {
        }
    }

    private double[] Around(Point x, int distance) => [this[x + distance * a], this[x - distance * a], this[x + distance * b], this[x - distance * b]];

    private Point Known(Point x, int i, int j) => x + (i - 0.5f) * (a + b) + (j - 0.5f) * (a - b);

    private bool Within(Point x, int first, int lastGap) => x.X >= first && x.Y >= first && x.X <= image.Width - lastGap && x.Y <= image.Height - lastGap;

    private (double Value, double Residual, int Rank) Fit(Point x, Point[] training, double lift)
    {
        Matrix<double> c = Matrix<double>.Build.DenseOfRowArrays(training.Select(y => Around(y, 2))) + lift;
        Vector<double> values = Vector<double>.Build.DenseOfEnumerable(training.Select(y => this[y])) + lift, u = c.PseudoInverse() * values;
        return (u * (Vector<double>.Build.Dense(Around(x, 1)) + lift) - lift, Math.Pow((c * u - values).L2Norm(), 2) / training.Length, c.Rank());
    }

    private double Nedi(Point x)
    {
        double[] n = Around(x, 1);
        return Within(x, 8, 9) && MathNet.Numerics.Statistics.Statistics.Variance(n) >= 8
            && Fit(x, [.. from i in Enumerable.Range(-2, 7 - pass) from j in Enumerable.Range(-2, 7 - pass) select Known(x, i, j)], 0) is ( >= 0 and <= 255 and var value, _, 4)
            ? value : n.Average();
    }

    private double INedi(Point x)
    {
        double[] cubic = [-1, 9, 9, -1];
        double result = Enumerable.Range(0, 16).Sum(k => cubic[k / 4] * cubic[k % 4] * this[Known(x, k / 4 - 1, k % 4 - 1)]) / 256;
        (double low, double high) = (Around(x, 1).Min(), Around(x, 1).Max());
        double t = Math.Min(32, high - low), last = double.MaxValue;
        List<(int I, int J)> kept = [(0, 0), (0, 1), (1, 0), (1, 1)];
        HashSet<(int, int)> seen = [.. kept];
        for (int next = 0; next < kept.Count && high - low > 4; next++)
        {
            (int i, int j) = kept[next];
            kept.AddRange(Grid.Window(1).Select(d => (I: i + d.X, J: j + d.Y))
                .Where(p => p is ( >= -8 and <= 9, >= -8 and <= 9) && seen.Add(p) && this[Known(x, p.I, p.J)] is var value && value >= low - t && value <= high + t));
        }

        for (int r = 3; r <= 9 && high - low > 4; r++)
        {
            Point[] training = [.. kept.Where(p => double.Hypot(p.I - 0.5, p.J - 0.5) <= r).Select(p => Known(x, p.I, p.J)).Where(y => Around(y, 2).Max() - Around(y, 2).Min() > 4)];
            if (training.Length < 5 || Fit(x, training, 255) is var fit && fit.Residual >= last)
            {
                break;
            }

            (result, last) = (fit.Value, fit.Residual);
        }

        return result;
    }

    private double Fcbi(Point x)
    {
        double pa = (this[x + a] + this[x - a]) / 2, pb = (this[x + b] + this[x - b]) / 2, va = Math.Abs(this[x + a] - this[x - a]), vb = Math.Abs(this[x + b] - this[x - b]);
        double Far(Point d, Point e) => this[x + 2 * d + e] + this[x + 2 * d - e] + this[x - 2 * d + e] + this[x - 2 * d - e];
        return x.Y == 0 || x.Y == image.Height - 1 ? pb
            : x.X == 0 || x.X == image.Width - 1 ? pa
            : Math.Max(Math.Max(va, vb), Math.Abs(pa - pb)) < 100 && Within(x, 3 - pass, 5 + pass) ? Math.Abs(Far(a, b) + 2 * pb - 6 * pa) > Math.Abs(Far(b, a) + 2 * pa - 6 * pb) ? pa : pb
            : va < vb ? pa : pb;
    }

    private int Sweep(int h)
    {
        var frozen = new EdgeDirectedTwin(image.Plane((x, y) => image[x, y]), pass);
        double D(Point d, Point y) => frozen[y + d] + frozen[y - d] - 2 * frozen[y];
        Point[] directions = [a, b], neighbours = [a, -a, b, -b];
        int change = 0;
        foreach (Point x in NewPixels.Where(x => pass == 0 ? Within(x, 5, 6) : Within(x, 2, 3)))
        {
            double U(int delta) => neighbours.Where(e => Math.Abs(this[x + e] - this[x]) <= 50).Sum(e => directions.Sum(d => Math.Abs(D(d, x) - D(d, x + e) - 3 * delta)))
                - directions.Sum(d => Math.Abs(this[x + 2 * d] + this[x - 2 * d] - 2 * this[x] - 2 * delta));
            (double stay, double rise, double fall) = (U(0), U(h), U(-h));
            int move = rise < Math.Min(stay, fall) ? h : fall < Math.Min(stay, rise) ? -h : 0;
            this[x] += move;
            change += Math.Abs(move);
        }

        return change;
    }
}
