namespace ImageFilters;

/// <summary>Interpolation by a fixed kernel, whose weights are scaled to sum to 1.</summary>
internal sealed unsafe class LinearInterpolator : SeparableInterpolator
{
    private readonly (int First, float[] Weights)[] taps;

    private LinearInterpolator(EnlargementGrid grid, int radius, Func<double, double> kernel)
        : base(grid)
    {
        Reach = radius;
        taps = [.. Enumerable.Range(0, grid.Factor).Select(grid.Position).Select(position =>
        {
            int first = (int)Math.Floor(position) + 1 - radius;
            return (first, Convolution.Normalised([.. Enumerable.Range(first, 2 * radius).Select(tap => kernel(Math.Abs(tap - position)))]));
        })];
    }

    public override int Reach { get; }

    public static LinearInterpolator Bilinear(EnlargementGrid grid) => new(grid, 1, x => 1 - x);

    /// <summary>Keys' cubic with a = -0.5.</summary>
    public static LinearInterpolator Bicubic(EnlargementGrid grid) => new(grid, 2, x => x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2);

    /// <summary>With three lobes.</summary>
    public static LinearInterpolator Lanczos(EnlargementGrid grid) =>
        new(grid, 3, x => x == 0 ? 1 : 3 * double.SinPi(x) * double.SinPi(x / 3) / (Math.PI * Math.PI * x * x));

    protected override void Expand<V>(in Tile tile, float* plane, Axis axis, float** phases)
    {
        for (int phase = 0; phase < taps.Length; phase++)
        {
            Convolution.Along<V>(plane + taps[phase].First * axis.Step, axis.Step, taps[phase].Weights, phases[phase], axis.Range);
        }
    }
}
