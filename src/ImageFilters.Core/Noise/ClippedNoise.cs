namespace ImageFilters;

/// <summary>
/// Noise cut off at black has a mean of up to 0.4 sigma, which would leave blacks grey once it is smoothed, and likewise at white.
/// At a distance m from the limit that bias is close to 0.4 sigma exp(-2.35 (m / sigma - 0.4)).
/// </summary>
internal static unsafe class ClippedNoise
{
    private const float MostBias = 0.4f, Decay = -2.35f * Lanes.Log2E;

    [MethodImpl(HotLoop)]
    public static void RemoveBias<V>(in Tile tile, Planes denoised, float sigma)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = tile.Cover(0);
        for (int colour = 0; sigma >= 1 && colour < denoised.Count; colour++)
        {
            float* plane = denoised[colour];
            for (nint i = start; i < end; i += V.Count)
            {
                V level = V.Load(plane + i);
                V distance = V.Max(V.Min(level, 255f - level) * (1 / sigma) - MostBias, 0f);
                (level + V.Select(level < 127.5f, -MostBias * sigma, MostBias * sigma) * Lanes.Exp2(Decay * distance)).Store(plane + i);
            }
        }
    }
}
