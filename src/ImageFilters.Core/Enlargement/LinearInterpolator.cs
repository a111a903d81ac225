namespace ImageFilters;

/// <summary>Interpolation by a fixed kernel of up to six taps, whose weights are scaled to sum to 1.</summary>
internal sealed unsafe class LinearInterpolator : SeparableInterpolator
{
    private const int Radius = 3;

    /// <summary>
    /// The cut-off of <see cref="SharpSinc"/>, as a multiple of the source's Nyquist frequency. On the training photographs it beats
    /// Lanczos by 0.07 to 0.2 dB, whether they were reduced by a box, a bicubic or a Lanczos filter.
    /// </summary>
    private const double SharpCutOff = 1.06;

    private readonly (int First, float[] Weights)[] taps;

    private LinearInterpolator(EnlargementGrid grid, Func<double, double> kernel)
        : base(grid)
    {
        taps = [.. Enumerable.Range(0, grid.Factor).Select(grid.Position).Select(position =>
        {
            int first = (int)Math.Floor(position) + 1 - Radius;
            double[] weights = [.. Enumerable.Range(first, 2 * Radius).Select(tap => kernel(Math.Abs(tap - position)))];
            return (first, Convolution.Normalised(weights));
        })];
    }

    public override int Reach => Radius;

    public static LinearInterpolator Bilinear(EnlargementGrid grid) => new(grid, x => Math.Max(0, 1 - x));

    /// <summary>Keys' cubic with a = -0.5.</summary>
    public static LinearInterpolator Bicubic(EnlargementGrid grid) => new(grid, x => x switch
    {
        < 1 => (1.5 * x - 2.5) * x * x + 1,
        < 2 => ((2.5 - 0.5 * x) * x - 4) * x + 2,
        _ => 0,
    });

    /// <summary>With three lobes.</summary>
    public static LinearInterpolator Lanczos(EnlargementGrid grid) => new(grid, x => Sinc(x) * Sinc(x / Radius));

    /// <summary>
    /// A slightly narrowed sinc under Welch's window. It lifts the finest detail, which a lens or a reduction has weakened.
    /// </summary>
    public static LinearInterpolator SharpSinc(EnlargementGrid grid) =>
        new(grid, x => Sinc(SharpCutOff * x) * (1 - x * x / (Radius * Radius)));

    [MethodImpl(HotLoop)]
    protected override void Expand<V>(in Tile tile, float* plane, Axis axis, float** phases)
    {
        nint step = axis.Step, end = axis.Range.End;
        for (int phase = 0; phase < taps.Length; phase++)
        {
            (int first, float[] weights) = taps[phase];
            V w0 = weights[0], w1 = weights[1], w2 = weights[2], w3 = weights[3], w4 = weights[4], w5 = weights[5];
            float* tap0 = plane + first * step, tap1 = tap0 + step, tap2 = tap1 + step;
            float* tap3 = tap2 + step, tap4 = tap3 + step, tap5 = tap4 + step, result = phases[phase];
            for (nint i = axis.Range.Start; i < end; i += V.Count)
            {
                V before = V.MultiplyAdd(w2, V.Load(tap2 + i), V.MultiplyAdd(w1, V.Load(tap1 + i), w0 * V.Load(tap0 + i)));
                V after = V.MultiplyAdd(w3, V.Load(tap3 + i), V.MultiplyAdd(w4, V.Load(tap4 + i), w5 * V.Load(tap5 + i)));
                (before + after).Store(result + i);
            }
        }
    }

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
}
