namespace ImageFilters;

/// <summary>
/// Per channel, a bilateral filter over 7x7 whose range is centred beyond the pixel, by as much as that lies from the window's mean, which
/// steepens edges.
/// A neighbour n at offset d weighs exp(-|d|^2 / 2 - (n - g - zeta)^2 / (2 r^2)), with zeta = g - mean and r = max(3 sigma, 10).
/// </summary>
internal sealed unsafe class AdaptiveBilateralKernel(double sigma) : FilterKernel
{
    private const int Radius = 3, Side = 2 * Radius + 1, Area = Side * Side;

    private readonly float rangeScale = (float)(Lanes.Log2E / (2 * Math.Pow(Math.Max(3 * sigma, 10), 2)));

    protected override int Reach => Radius;

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        Planes result = tile.NewPlanes(source.Count);
        V* exponents = tile.Scratch.Take<V>(Area);
        nint* offsets = stackalloc nint[Area];
        float* nearness = stackalloc float[Area];
        for (int node = 0; node < Area; node++)
        {
            (int x, int y) = (node % Side - Radius, node / Side - Radius);
            offsets[node] = tile.Offset(x, y);
            nearness[node] = -0.5f * Lanes.Log2E * (x * x + y * y);
        }

        (int start, int end) = tile.Cover(0);
        for (int colour = 0; colour < source.Count; colour++)
        {
            float* plane = source[colour], filtered = result[colour];
            for (nint i = start; i < end; i += V.Count)
            {
                V centre = V.Load(plane + i), excess = 0f;
                for (int node = 0; node < Area; node++)
                {
                    excess += centre - V.Load(plane + i + offsets[node]);
                }

                V aim = centre + excess / (float)Area, largest = float.MinValue;
                for (int node = 0; node < Area; node++)
                {
                    exponents[node] = nearness[node] - rangeScale * Lanes.Square(V.Load(plane + i + offsets[node]) - aim);
                    largest = V.Max(largest, exponents[node]);
                }

                // The largest weight is made 1, or all could underflow.
                V sum = 0f, weights = 0f;
                for (int node = 0; node < Area; node++)
                {
                    V weight = Lanes.Exp2(exponents[node] - largest);
                    (sum, weights) = (sum + weight * (V.Load(plane + i + offsets[node]) - centre), weights + weight);
                }

                (centre + sum / weights).Store(filtered + i);
            }
        }

        return result;
    }
}
