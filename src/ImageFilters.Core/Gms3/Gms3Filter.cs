namespace ImageFilters;

public enum Gms3Preset
{
    /// <summary>Smooths in proportion to the measured noise.</summary>
    Auto,

    /// <summary>The values that the paper's observers preferred.</summary>
    Observers,

    /// <summary>The values that gave the paper its best BRISQUE scores.</summary>
    Brisque,
}

/// <summary>
/// GMS3 and NGMS3: smooths within the local graph's central component and sharpens away from the rest. A value left null comes from the
/// preset.
/// </summary>
public sealed record Gms3Filter
{
    public Gms3Preset Preset { get; init; }

    /// <summary>The smoothing, from 0.01 to 1000.</summary>
    public double? Alpha { get; init; }

    /// <summary>The sharpening, from 0 to 255.</summary>
    public double? Lambda { get; init; }

    /// <summary>The RGB distance below which two pixels are linked, from 0 to 2000.</summary>
    public double? Threshold { get; init; }

    /// <summary>The noise, from 0 to 255; measured where it is needed and not given.</summary>
    public double? Sigma { get; init; }

    /// <summary>NGMS3: every edge is sharpened by the same number of levels.</summary>
    public bool Normalized { get; init; }

    /// <summary>From 1 to 20, all with the same values.</summary>
    public int Iterations { get; init; } = 1;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Alpha, 0.01, 1000);
        Require.InRange(Lambda, 0, 255);
        Require.InRange(Threshold, 0, 2000);
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Iterations, 1, 20);

        (double? presetAlpha, double presetLambda) = (Preset, Normalized) switch
        {
            (Gms3Preset.Observers, false) => (4.43, 0.16),
            (Gms3Preset.Observers, true) => (8.67, 4.54),
            (Gms3Preset.Brisque, false) => (7, 0.275),
            (Gms3Preset.Brisque, true) => (5.5, 3.5),
            _ => ((double?)null, Normalized ? 4.54 : 0.16),
        };
        double? sigma = Sigma;
        double alpha = Alpha ?? presetAlpha ?? AlphaFor(Noise());
        double lambda = Lambda ?? presetLambda;
        double threshold = Threshold ?? LocalGraph.ThresholdFor(Noise());

        RasterImage result = new Gms3Kernel(alpha, lambda, threshold, Normalized).Filter(image, parallel, Iterations);
        return result.After(new ImageStep(
            "Invoke-GMS3Filter",
            new StepWords("smoothed and sharpened", $"Smoothed fine grain and steepened edges with GMS3."),
            ("Preset", Preset), ("Alpha", alpha), ("Lambda", lambda), ("Threshold", threshold),
            ("Sigma", sigma), ("Normalized", Normalized), ("Iterations", Iterations)));

        double Noise() => sigma ??= Preset == Gms3Preset.Auto
            ? Appearance.Of(image, parallel).Sigma
            : NoiseEstimate.Measure(image, NoiseMethod.Immerkaer, parallel).Sigma;
    }

    /// <summary>
    /// A weight is exp(-distance / (2 alpha^2)), and noise sets pixels apart in proportion to sigma. So with the root of sigma, light noise
    /// is averaged alike at any level. Strong noise needs a more even mean, and a clean picture must keep its finest detail.
    /// </summary>
    private static double AlphaFor(double sigma) => Math.Max(Math.Max(Math.Sqrt(sigma), sigma / 3), 1);
}
