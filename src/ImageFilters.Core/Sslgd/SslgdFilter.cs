namespace ImageFilters;

/// <summary>
/// SSLGD: a soft switch between the mean in flat areas and an edge-preserving fuzzy filter in detail, steered by the local graph.
/// </summary>
public sealed record SslgdFilter
{
    /// <summary>The noise, from 0 to 255; by default Immerkaer's estimate. It picks the table fitted for 10, 20 or 30.</summary>
    public double? Sigma { get; init; }

    /// <summary>The RGB distance below which two pixels are linked, from 0 to 2000; by default 4.59 Sigma + 11.16.</summary>
    public double? Threshold { get; init; }

    /// <summary>From 1 to 20, all with the same values.</summary>
    public int Iterations { get; init; } = 1;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Threshold, 0, 2000);
        Require.InRange(Iterations, 1, 20);
        double sigma = Sigma ?? NoiseEstimate.Measure(image, NoiseMethod.Immerkaer, parallel).Sigma;
        double threshold = Threshold ?? LocalGraph.ThresholdFor(sigma);
        int table = Math.Clamp((int)(sigma / 10 + 0.5), 1, SslgdTables.Betas.Length);
        return new SslgdKernel(SslgdTables.Betas[table - 1], threshold).Filter(image, parallel, Iterations)
            .After(new ImageStep(
                "Invoke-SSLGDFilter",
                new StepWords("smoothed", $"Smoothed away {StepWords.ForNoise(sigma)} with SSLGD."),
                ("Sigma", sigma), ("Threshold", threshold), ("Table", 10 * table), ("Iterations", Iterations)));
    }
}
