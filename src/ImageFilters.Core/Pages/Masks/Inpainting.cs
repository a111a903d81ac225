namespace ImageFilters;

/// <summary>Fills the unknown parts of a map smoothly from the known ones, by the push-pull method on a pyramid of halvings.</summary>
internal static class Inpainting
{
    /// <summary>The weight of one known value in a square of four. From there on, a value takes nothing from the coarser level.</summary>
    private const float Ample = 0.25f;

    /// <summary>The map's values where <paramref name="known"/> is 1, and a smooth fill between them where it is 0.</summary>
    public static Map Inpainted(this Map map, Map known) => PushPull(map.With(i => map[i] * known[i]), known);

    /// <summary>What a value lacks in weight, it takes from the result at half the size.</summary>
    [MethodImpl(HotLoop)]
    private static Map PushPull(Map weighted, Map weights)
    {
        if (weighted.Count == 1)
        {
            return weighted.With(i => weights[i] > 0 ? weighted[i] / weights[i] : 0);
        }

        Map coarse = PushPull(weighted.Halved(), weights.Halved()), result = new(weighted.Width, weighted.Height);
        for (int y = 0, i = 0; y < result.Height; y++)
        {
            for (int x = 0; x < result.Width; x++, i++)
            {
                result.Values[i] = weights[i] >= Ample
                    ? weighted[i] / weights[i]
                    : (weighted[i] + (Ample - weights[i]) * coarse.Interpolate(0.5f * x - 0.25f, 0.5f * y - 0.25f)) / Ample;
            }
        }

        return result;
    }
}
