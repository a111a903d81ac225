namespace ImageFilters;

/// <summary>
/// The fuzzy noise reduction method of Schulte, De Witte and Kerre, reconstructed from descriptions of it. Over 5x5, each pair of channels
/// gives mu = (1 - d/p)^2, where d is the distance to the centre in that pair and p the window's largest; a channel's weight is the product
/// of its two mu.
/// The weighted means F then keep their own average Y, and take the 5x5 mean of F - Y.
/// </summary>
internal sealed unsafe class FnrmKernel : FilterKernel
{
    public const int FullReach = 2 * Radius;

    private const int Radius = 2;

    protected override int Reach => FullReach;

    [MethodImpl(HotLoop)]
    public static Planes Smooth<V>(in Tile tile, Planes source, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes result = tile.NewPlanes(source.Count);
        float* average = tile.NewPlane();
        WeightedMeans<V>(tile, source, result, average, around + Radius);
        tile.RepeatEdges(result);
        (int start, int end) = tile.Cover(around);
        for (int colour = 0; colour < result.Count; colour++)
        {
            Convolution.Separable<V>(tile, result[colour], [0.2f, 0.2f, 0.2f, 0.2f, 0.2f], around);
            for (nint i = start; i < end; i += V.Count)
            {
                V.Load(average + i).AddTo(result[colour] + i);
            }
        }

        return result;
    }

    protected override Planes Apply<V>(in Tile tile, Planes source, int around) => Smooth<V>(tile, source, around);

    /// <summary>Writes Y, and F - Y.</summary>
    [MethodImpl(HotLoop)]
    private static void WeightedMeans<V>(in Tile tile, Planes source, Planes deviations, float* average, int around)
        where V : unmanaged, ILanes<V>
    {
        Span<nint> offsets = stackalloc nint[24];
        for (int node = 0; node < offsets.Length; node++)
        {
            int index = node < offsets.Length / 2 ? node : node + 1;
            offsets[node] = tile.Offset(index % 5 - Radius, index / 5 - Radius);
        }

        (int start, int end) = tile.Cover(around);
        for (nint i = start; i < end; i += V.Count)
        {
            var centre = Colour<V>.Load(source, i);
            Colour<V> largest = new(1e-12f, 1e-12f, 1e-12f);
            foreach (nint offset in offsets)
            {
                Colour<V> pairs = SquaredPairDistances(Colour<V>.Load(source, i + offset) - centre);
                largest = new(V.Max(largest.R, pairs.R), V.Max(largest.G, pairs.G), V.Max(largest.B, pairs.B));
            }

            Colour<V> scale = new(1f / largest.R, 1f / largest.G, 1f / largest.B), sum = default, weights = new(1f, 1f, 1f);
            foreach (nint offset in offsets)
            {
                Colour<V> difference = Colour<V>.Load(source, i + offset) - centre, shares = scale * SquaredPairDistances(difference);
                V withoutRed = 1f - V.Sqrt(shares.R), withoutGreen = 1f - V.Sqrt(shares.G), withoutBlue = 1f - V.Sqrt(shares.B);
                Colour<V> root = new(withoutGreen * withoutBlue, withoutRed * withoutBlue, withoutRed * withoutGreen), weight = root * root;
                sum += weight * difference;
                weights += weight;
            }

            Colour<V> mean = centre + new Colour<V>(sum.R / weights.R, sum.G / weights.G, sum.B / weights.B);
            V level = mean.G + 1f / 3 * (mean.R - mean.G + (mean.B - mean.G));
            level.Store(average + i);
            (mean - new Colour<V>(level, level, level)).Store(deviations, i);
        }
    }

    /// <summary>For each channel, the pair of the other two.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Colour<V> SquaredPairDistances<V>(Colour<V> difference)
        where V : unmanaged, ILanes<V>
    {
        Colour<V> squares = difference * difference;
        return new(squares.G + squares.B, squares.R + squares.B, squares.R + squares.G);
    }
}
