namespace ImageFilters;

/// <summary>GLAS: smooths along edges with steering kernels, and sharpens across those that are not sharp yet.</summary>
public sealed record GlasFilter
{
    /// <summary>The sharpening of the luma, from 0 to 20. By default it follows the measured blur. The paper's is 1.5.</summary>
    public double? Amount { get; init; }

    /// <summary>The sharpening of the chroma, from 0 to 20.</summary>
    public double ChromaAmount { get; init; } = 0.1;

    /// <summary>How much the kernels shrink in detailed areas, from 0 to 2.</summary>
    public double Sensitivity { get; init; } = 0.5;

    /// <summary>
    /// The kernels' size h, from 0.01 to 1000. By default it is 1.7 (0.43 max(Sigma, 1))^Sensitivity,
    /// and less for a sharp picture whose <see cref="Amount"/> is left out too.
    /// </summary>
    public double? Bandwidth { get; init; }

    /// <summary>The noise of the luma, from 0 to 255; measured where it is needed and not given.</summary>
    public double? Sigma { get; init; }

    /// <summary>The window's radius, from 1 to 10.</summary>
    public int Radius { get; init; } = 3;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Amount, 0, 20);
        Require.InRange(ChromaAmount, 0, 20);
        Require.InRange(Sensitivity, 0, 2);
        Require.InRange(Bandwidth, 0.01, 1000);
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Radius, 1, 10);

        var assessment = new Lazy<Appearance>(() => Appearance.Of(image, parallel));
        GlasStrength strength = Amount is { } given
            ? new(given, BandwidthShare: 1)
            : GlasStrength.For(HiddenColour.Fill(image, parallel), assessment.Value);
        double? sigma = Sigma;
        double bandwidth = Bandwidth ?? strength.BandwidthShare * BandwidthFor(sigma ??= assessment.Value.LumaSigma);

        RasterImage result = new GlasKernel(strength.Amount, ChromaAmount, Sensitivity, bandwidth, Radius).Filter(image, parallel);
        return result.After(new ImageStep(
            "Invoke-GlasSharpen",
            new StepWords("sharpened", $"Sharpened edges, and held grain back, with GLAS."),
            ("Amount", strength.Amount), ("ChromaAmount", ChromaAmount), ("Sensitivity", Sensitivity),
            ("Bandwidth", bandwidth), ("Sigma", sigma), ("Radius", Radius)));
    }

    /// <summary>The paper gives no bandwidth. This one follows Takeda's steering kernel regression, on which it builds.</summary>
    private double BandwidthFor(double sigma) => 1.7 * Math.Pow(0.43 * Math.Max(sigma, 1), Sensitivity);
}
