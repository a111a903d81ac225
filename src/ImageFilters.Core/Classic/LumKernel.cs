namespace ImageFilters;

/// <summary>
/// Hardie and Boncelet's lower-upper-middle sharpener, per channel: a value between the window's l-th smallest and l-th largest
/// moves to the nearer of the two, and to the lower on a tie.
/// </summary>
internal sealed unsafe class LumKernel(int radius, double level) : FilterKernel
{
    private readonly int count = (2 * radius + 1) * (2 * radius + 1);
    private readonly (int Low, int High)[] network = [.. SortingNetwork((2 * radius + 1) * (2 * radius + 1))];

    protected override int Reach => radius;

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        Planes result = tile.NewPlanes(source.Count);
        int rank = Math.Max(1, (int)(level * (count + 1) / 2 + 0.5)) - 1;
        V* window = tile.Scratch.Take<V>(count);
        (int start, int end) = tile.Cover(around);
        for (int colour = 0; colour < source.Count; colour++)
        {
            for (nint i = start; i < end; i += V.Count)
            {
                for (int y = -radius, node = 0; y <= radius; y++)
                {
                    for (int x = -radius; x <= radius; x++)
                    {
                        window[node++] = V.Load(source[colour] + i + tile.Offset(x, y));
                    }
                }

                foreach ((int low, int high) in network)
                {
                    (window[low], window[high]) = (V.Min(window[low], window[high]), V.Max(window[low], window[high]));
                }

                // A thousandth of a level is under one 16-bit step, and keeps exact ties exact in single precision.
                V value = V.Load(source[colour] + i), lower = window[rank], upper = window[count - 1 - rank];
                V nearer = V.Select(value - lower <= upper - value + 0.001f, lower, upper);
                V.Select((value > lower) & (value < upper), nearer, value).Store(result[colour] + i);
            }
        }

        return result;
    }

    /// <summary>
    /// Batcher's odd-even merge sort: comparisons that do not depend on the values, so that all lanes can take them together.
    /// </summary>
    private static IEnumerable<(int, int)> SortingNetwork(int count)
    {
        for (int run = 1; run < count; run *= 2)
        {
            for (int gap = run; gap > 0; gap /= 2)
            {
                for (int low = gap % run; low + gap < count; low++)
                {
                    if ((low - gap % run) / gap % 2 == 0 && low / (2 * run) == (low + gap) / (2 * run))
                    {
                        yield return (low, low + gap);
                    }
                }
            }
        }
    }
}
