namespace ImageFilters;

/// <summary>
/// The network knows noise from texture, but its level only within a tenth or so. Immerkaer's formula on the calm patches is exact
/// for white noise, and wrong for all else. So it counts where the network bears it out.
/// </summary>
internal static unsafe class WhiteFloor
{
    private const int Side = PatchSample.Side, Stride = 3 * Side, LeastPatches = 4;

    /// <summary>Noise that is cut off at black or white measures low.</summary>
    private const int MostClipped = Side * Stride / 30;

    /// <summary>As the logarithm of their ratio: the two figures agree up to the first, and not from the second on.</summary>
    private const double Near = 0.13, Far = 0.2;

    /// <summary>Below this, in levels, the rounding of the samples is much of what the formula sees.</summary>
    private const double LeastSigma = 2;

    public static double Refine(double sigma, PatchSample sample)
    {
        if (sigma < LeastSigma || Measure(sample) is not { } floor)
        {
            return sigma;
        }

        return double.Lerp(sigma, floor, Ramp.Of(Math.Abs(Math.Log(floor / sigma)), Far, Near));
    }

    /// <summary>The lower quartile of the patches' figures. Null if too few are free of clipping.</summary>
    private static double? Measure(PatchSample sample)
    {
        float* levels = stackalloc float[Side * Stride];
        (double[] figures, int count) = (new double[sample.Corners.Length], 0);
        for (int patch = 0; patch < figures.Length; patch++)
        {
            sample.Read(patch, view: 0, levels);
            if (SigmaOf(levels) is > 0 and var figure)
            {
                figures[count++] = figure;
            }
        }

        Array.Sort(figures, 0, count);
        return count < LeastPatches ? null : figures[count / 4];
    }

    /// <summary>sqrt(pi / 2) mean|response| / 6, for the mask (1 -2 1; -2 4 -2; 1 -2 1); 0 for a patch that is clipped.</summary>
    [MethodImpl(HotLoop)]
    private static double SigmaOf(float* levels)
    {
        (float sum, int clipped) = (0, 0);
        for (int y = 1; y < Side - 1; y++)
        {
            for (float* at = levels + y * Stride + 3, end = at + Stride - 6; at < end; at++)
            {
                sum += Math.Abs(Curvature(at - Stride) - 2 * Curvature(at) + Curvature(at + Stride));
                clipped += Math.Abs(*at + 0.5f) > 127 ? 1 : 0;
            }
        }

        return clipped > MostClipped ? 0 : Math.Sqrt(Math.PI / 2) * sum / (6 * (Side - 2) * (Stride - 6));

        [MethodImpl(AggressiveInlining)]
        static float Curvature(float* at) => at[-3] - 2 * *at + at[3];
    }
}
