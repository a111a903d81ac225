namespace ImageFilters;

/// <summary>
/// The network knows noise from texture, but its level only within a tenth or so, and it cannot tell grey noise on a flat ground from
/// stipple. Immerkaer's formula is exact for white noise, and wrong for all else. So it counts where the network bears it out, or the
/// patches do.
/// </summary>
/// <param name="Sigma">The lower quartile of the patches' figures.</param>
/// <param name="IsPure">A quarter of the patches hold nothing but white Gaussian noise, as no texture or pattern does.</param>
internal sealed unsafe record WhiteFloor(double Sigma, bool IsPure)
{
    private const int Side = PatchSample.Side, Stride = 3 * Side, Samples = Side * Stride, LeastPatches = 4;

    /// <summary>Noise that is cut off at black or white measures low.</summary>
    private const int MostClipped = Samples / 30;

    /// <summary>As the logarithm of their ratio: two figures agree up to the first, and not from the second on.</summary>
    private const double Near = 0.13, Far = 0.2;

    /// <summary>Below this, in levels, the rounding of the samples is much of what the formula sees.</summary>
    private const double LeastSigma = 2;

    /// <summary>Null if too few patches are free of clipping, or the floor is too low to measure.</summary>
    public static WhiteFloor? Of(PatchSample sample)
    {
        float* levels = stackalloc float[Samples];
        (double[] figures, int count, int pure) = (new double[sample.Corners.Length], 0, 0);
        for (int patch = 0; patch < figures.Length; patch++)
        {
            sample.Read(patch, view: 0, levels);
            if (SigmaOf(levels) is > 0 and var figure)
            {
                figures[count++] = figure;
                pure += figure >= LeastSigma && IsOnlyNoise(levels, figure) ? 1 : 0;
            }
        }

        Array.Sort(figures, 0, count);
        return count < LeastPatches || figures[count / 4] < LeastSigma ? null : new(figures[count / 4], 4 * pure >= figures.Length);
    }

    public double Refine(double sigma) => IsPure ? Sigma : double.Lerp(sigma, Sigma, Ramp.Of(Math.Abs(Math.Log(sigma / Sigma)), Far, Near));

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

    /// <summary>Green varies just as much as the noise accounts for, and about 38% of it lies within half a sigma of its mean.</summary>
    [MethodImpl(HotLoop)]
    private static bool IsOnlyNoise(float* levels, double sigma)
    {
        const int Pixels = Side * Side;
        (double mean, double squares, int central) = (0, 0, 0);
        for (int at = 1; at < Samples; at += 3)
        {
            mean += levels[at] * (1.0 / Pixels);
        }

        for (int at = 1; at < Samples; at += 3)
        {
            squares += (levels[at] - mean) * (levels[at] - mean);
            central += Math.Abs(levels[at] - mean) < sigma / 2 ? 1 : 0;
        }

        return Math.Abs(Math.Log(Math.Sqrt(squares / Pixels) / sigma)) < Near / 2 && central is > Pixels / 4 and < Pixels / 2;
    }
}
