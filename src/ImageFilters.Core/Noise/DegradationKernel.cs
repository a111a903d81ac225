namespace ImageFilters;

/// <summary>
/// A Gaussian blur and then white Gaussian noise. Each sample's noise is a hash of the seed and the sample's position, turned Gaussian
/// by plain arithmetic, so it depends on no thread, processor or mathematics library.
/// </summary>
internal sealed unsafe class DegradationKernel(double sigma, double blur, int seed) : FilterKernel
{
    private readonly float[] weights = Convolution.Gaussian(blur);

    protected override int Reach => weights.Length / 2;

    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        for (int colour = 0; colour < source.Count; colour++)
        {
            Convolution.Separable<V>(tile, source[colour], weights, around);
            AddNoise<V>(tile, source[colour], colour);
        }

        return source;
    }

    /// <summary>The finaliser of SplitMix64.</summary>
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    [MethodImpl(HotLoop)]
    private void AddNoise<V>(in Tile tile, float* plane, int colour)
        where V : unmanaged, ILanes<V>
    {
        const ulong Stride = 0x9E3779B97F4A7C15;
        const int Bits = 23;
        float* radii = tile.Scratch.Take<float>(tile.Stride), angles = tile.Scratch.Take<float>(tile.Stride);
        ulong stream = Mix((ulong)(3L * seed + colour) + Stride);
        V strength = (float)sigma;
        for (int y = 0; y < tile.Height; y++)
        {
            ulong first = (ulong)(tile.Top + y) * (ulong)tile.ImageWidth + (ulong)tile.Left;
            for (int x = 0; x < tile.Width; x++)
            {
                ulong hash = Mix(stream + (first + (ulong)x) * Stride);
                (radii[x], angles[x]) = ((int)(hash >> (64 - Bits)), (int)hash & ((1 << Bits) - 1));
            }

            for (int x = 0; x < tile.Width; x += V.Count)
            {
                // Box and Muller: sqrt(-2 ln u) sin(angle), with the sine as its series on -pi/2..pi/2.
                V uniform = (V.Load(radii + x) + 0.5f) * (1f / (1 << Bits));
                V angle = ((V.Load(angles + x) + 0.5f) * (1f / (1 << Bits)) - 0.5f) * MathF.PI;
                V square = angle * angle;
                V sine = angle * ((((square * (1f / 362880) - 1f / 5040) * square + 1f / 120) * square - 1f / 6) * square + 1f);
                (strength * V.Sqrt(V.Max(-2 / Lanes.Log2E * Lanes.Log2(uniform), 0f)) * sine).AddTo(plane + tile.Offset(x, y));
            }
        }
    }
}
