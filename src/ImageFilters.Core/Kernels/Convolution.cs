namespace ImageFilters;

/// <summary>Weighted sums along rows and columns.</summary>
internal static unsafe class Convolution
{
    /// <summary>A Gaussian of sum 1, cut at four sigma unless a radius is given.</summary>
    public static float[] Gaussian(double sigma, int? radius = null)
    {
        int reach = radius ?? (int)Math.Ceiling(4 * sigma);
        IEnumerable<int> offsets = Enumerable.Range(-reach, 2 * reach + 1);
        return Normalised([.. offsets.Select(offset => offset == 0 ? 1 : Math.Exp(-offset * offset / (2 * sigma * sigma)))]);
    }

    public static float[] Normalised(double[] weights) =>
        weights.Sum() is var sum ? [.. weights.Select(weight => (float)(weight / sum))] : [];

    /// <summary>
    /// result[i] = the sum over k of weights[k] * first[i + k * step]. It is not fused, so that a seeded blur is the same on every
    /// processor.
    /// </summary>
    [MethodImpl(HotLoop)]
    public static void Along<V>(float* first, nint step, ReadOnlySpan<float> weights, float* result, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            V sum = 0f;
            float* tap = first + i;
            foreach (float weight in weights)
            {
                sum += weight * V.Load(tap);
                tap += step;
            }

            sum.Store(result + i);
        }
    }

    /// <summary>
    /// Filters a plane in place with the same centred weights both ways. The result holds up to <paramref name="around"/> pixels beyond the
    /// tile.
    /// </summary>
    public static void Separable<V>(in Tile tile, float* plane, ReadOnlySpan<float> weights, int around)
        where V : unmanaged, ILanes<V>
    {
        int radius = weights.Length / 2;
        float* across = tile.NewPlane();
        Along<V>(plane - radius, 1, weights, across, tile.Cover(around + radius));
        Along<V>(across - radius * tile.Stride, tile.Stride, weights, plane, tile.Cover(around));
        tile.Scratch.Used--;
    }

    /// <summary>The gradient by central differences.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Gradient<V>(float* at, nint stride, out V dx, out V dy)
        where V : unmanaged, ILanes<V> =>
        (dx, dy) = (0.5f * (V.Load(at + 1) - V.Load(at - 1)), 0.5f * (V.Load(at + stride) - V.Load(at - stride)));

    /// <summary>(0 -1 0; -1 4 -1; 0 -1 0).</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Laplacian<V>(float* at, nint stride)
        where V : unmanaged, ILanes<V> =>
        4f * V.Load(at) - ((V.Load(at - 1) + V.Load(at + 1)) + (V.Load(at - stride) + V.Load(at + stride)));
}
