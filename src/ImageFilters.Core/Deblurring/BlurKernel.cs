namespace ImageFilters;

/// <summary>The shape of a blur, also called its point spread function: what became of one point of light.</summary>
/// <param name="side">The width and the height in pixels. It is odd, so that the kernel has a middle pixel.</param>
/// <param name="weights">Row by row. None is negative, and their sum is 1.</param>
internal sealed class BlurKernel(int side, float[] weights)
{
    /// <summary>No blur at all.</summary>
    public static BlurKernel Point { get; } = new(1, [1]);

    public int Side => side;

    /// <summary>How far it reaches from its middle pixel.</summary>
    public int Reach => side / 2;

    public ReadOnlySpan<float> Weights => weights;

    /// <summary>The standard deviations in pixels, along the directions in which it spreads most and least.</summary>
    public (double Most, double Least) Spread
    {
        get
        {
            (double middleX, double middleY) = Centroid;
            double across = Mean((x, _) => x * x) - middleX * middleX, down = Mean((_, y) => y * y) - middleY * middleY;
            double mean = (across + down) / 2, apart = double.Hypot((across - down) / 2, Mean((x, y) => x * y) - middleX * middleY);
            return (Math.Sqrt(Math.Max(0, mean + apart)), Math.Sqrt(Math.Max(0, mean - apart)));
        }
    }

    private (double X, double Y) Centroid => (Mean((x, _) => x), Mean((_, y) => y));

    /// <summary>The weight at an offset from the middle; 0 beyond the kernel.</summary>
    public float this[int x, int y] => Math.Abs(x) > Reach || Math.Abs(y) > Reach ? 0 : weights[(y + Reach) * side + x + Reach];

    /// <summary>A kernel of the given weights, scaled to a sum of 1 and cut to the least square that holds them.</summary>
    public static BlurKernel From(int reach, Func<int, int, double> weightAt)
    {
        (int side, int used, double sum) = (2 * reach + 1, 0, 0);
        float[] weights = new float[side * side];
        for (int at = 0; at < weights.Length; at++)
        {
            (int x, int y) = (at % side - reach, at / side - reach);
            sum += weights[at] = (float)weightAt(x, y);
            used = weights[at] > 0 ? Math.Max(used, Math.Max(Math.Abs(x), Math.Abs(y))) : used;
        }

        if (!(sum > 0))
        {
            return Point;
        }

        var whole = new BlurKernel(side, Array.ConvertAll(weights, weight => (float)(weight / sum)));
        return used == reach ? whole : From(used, (x, y) => whole[x, y]);
    }

    /// <summary>The blur of a missed focus. A pixel on the rim counts by about the share of it that lies inside.</summary>
    public static BlurKernel Disc(double radius) =>
        From((int)radius + 1, (x, y) => Math.Clamp(radius + 0.5 - double.Hypot(x, y), 0, 1));

    /// <summary>The same blur in a picture that is so many times as large, with its centroid in the middle.</summary>
    public BlurKernel Enlarged(double factor)
    {
        (double middleX, double middleY) = Centroid;
        int reach = (int)((Reach + 1 + Math.Max(Math.Abs(middleX), Math.Abs(middleY))) * factor) + 1;
        return From(reach, (x, y) => Interpolated(middleX + x / factor, middleY + y / factor));
    }

    /// <summary>
    /// The same blur in a picture that is smaller by a factor. Each weight is shared among the four pixels around its new place.
    /// </summary>
    public BlurKernel Reduced(double factor)
    {
        (int reach, int around) = ((int)(Reach / factor) + 1, (int)factor + 1);
        return From(reach, (x, y) =>
        {
            double sum = 0;
            for (int row = (int)(y * factor) - around; row <= y * factor + around; row++)
            {
                for (int column = (int)(x * factor) - around; column <= x * factor + around; column++)
                {
                    sum += this[column, row] * Math.Max(0, 1 - Math.Abs(column / factor - x)) * Math.Max(0, 1 - Math.Abs(row / factor - y));
                }
            }

            return sum;
        });
    }

    /// <summary>Moved by whole pixels to have its centroid in the middle, so that undoing it does not move the picture.</summary>
    public BlurKernel Centred()
    {
        (double middleX, double middleY) = Centroid;
        (int right, int down) = ((int)Math.Round(middleX), (int)Math.Round(middleY));
        return From(Reach + Math.Max(Math.Abs(right), Math.Abs(down)), (x, y) => this[x + right, y + down]);
    }

    /// <summary>Without its faint weights, and without the islands that hold less than a share of the light.</summary>
    public BlurKernel Pruned(double shareOfPeak, double leastIsland)
    {
        float floor = (float)(shareOfPeak * weights.Max());
        float[] unvisited = Array.ConvertAll(weights, weight => weight > floor ? weight : 0), kept = new float[weights.Length];
        for (int seed = 0; seed < weights.Length; seed++)
        {
            if (unvisited[seed] > 0 && TakeIsland(unvisited, seed) is var island && island.Sum(at => weights[at]) >= leastIsland)
            {
                island.ForEach(at => kept[at] = weights[at]);
            }
        }

        return kept.Any(weight => weight > 0) ? From(Reach, (x, y) => kept[(y + Reach) * side + x + Reach]) : this;
    }

    /// <summary>The correlation of two kernels where they fit each other best: 1 if they are alike.</summary>
    public double Similarity(BlurKernel other) =>
        BestFit(other).Product / Math.Sqrt(Mean((x, y) => this[x, y]) * other.Mean((x, y) => other[x, y]));

    /// <summary>Moved to where it fits another best, so that undoing either leaves the scene in the same place.</summary>
    public BlurKernel AlignedTo(BlurKernel other)
    {
        (int right, int down, _) = BestFit(other);
        return From(Reach + Math.Max(Math.Abs(right), Math.Abs(down)), (x, y) => this[x - right, y - down]);
    }

    [MethodImpl(HotLoop)]
    private (int Right, int Down, double Product) BestFit(BlurKernel other)
    {
        int slack = 2 + Math.Max(Reach, other.Reach) / 2, shifts = 2 * slack + 1;
        double[] products = new double[shifts * shifts];
        for (int at = 0; at < weights.Length; at++)
        {
            (int left, int top) = (at % side - Reach - slack, at / side - Reach - slack);
            for (int y = 0; weights[at] > 0 && y < shifts; y++)
            {
                for (int x = 0; x < shifts; x++)
                {
                    products[y * shifts + x] += weights[at] * other[left + x, top + y];
                }
            }
        }

        int best = Array.IndexOf(products, products.Max());
        return (best % shifts - slack, best / shifts - slack, products[best]);
    }

    /// <summary>Its transfer function. The plane is overwritten.</summary>
    public void Transform(Fourier fourier, Plane spare, Spectrum transfer)
    {
        spare.Span.Clear();
        for (int at = 0; at < weights.Length; at++)
        {
            spare.Wrapped(at % side - Reach, at / side - Reach) += weights[at];
        }

        fourier.Forward(spare, transfer);
    }

    private List<int> TakeIsland(float[] unvisited, int seed)
    {
        List<int> island = [seed];
        unvisited[seed] = 0;
        for (int next = 0; next < island.Count; next++)
        {
            (int row, int column) = Math.DivRem(island[next], side);
            for (int y = Math.Max(0, row - 1); y <= Math.Min(side - 1, row + 1); y++)
            {
                for (int x = Math.Max(0, column - 1); x <= Math.Min(side - 1, column + 1); x++)
                {
                    if (unvisited[y * side + x] > 0)
                    {
                        unvisited[y * side + x] = 0;
                        island.Add(y * side + x);
                    }
                }
            }
        }

        return island;
    }

    private double Interpolated(double x, double y)
    {
        (int left, int top) = ((int)Math.Floor(x), (int)Math.Floor(y));
        return double.Lerp(
            double.Lerp(this[left, top], this[left + 1, top], x - left),
            double.Lerp(this[left, top + 1], this[left + 1, top + 1], x - left),
            y - top);
    }

    private double Mean(Func<int, int, double> valueAt)
    {
        double sum = 0;
        for (int at = 0; at < weights.Length; at++)
        {
            sum += weights[at] == 0 ? 0 : weights[at] * valueAt(at % side - Reach, at / side - Reach);
        }

        return sum;
    }
}
