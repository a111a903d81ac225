namespace ImageFilters;

public enum ClassicMethod
{
    Mean,
    Fnrm,
    Lum,
    Laplacian,
    Unsharp,

    /// <summary>After Polesel, Ramponi and Mathews 2000.</summary>
    AdaptiveUnsharp,

    /// <summary>After Bilcu and Vehvilainen 2008.</summary>
    ConstrainedUnsharp,

    /// <summary>After Zhang and Allebach 2008.</summary>
    AdaptiveBilateral,

    /// <summary>Forward-and-backward diffusion, after Gilboa, Sochen and Zeevi 2002.</summary>
    Diffusion,

    /// <summary>After Kheradmand and Milanfar 2015.</summary>
    DifferenceOfSmoothers,
}

/// <summary>The filters that the papers compare with. A value that does not apply to the method must be left null.</summary>
public sealed record ClassicFilter
{
    public ClassicMethod Method { get; init; }

    /// <summary>
    /// The window's whole radius for Mean (up to 25) and Lum (up to 5), and the Gaussian's deviation for Unsharp (0.1 to 25). The default
    /// is 1.
    /// </summary>
    public double? Radius { get; init; }

    /// <summary>For Laplacian and Unsharp, from 0 to 20. The default is 1.</summary>
    public double? Amount { get; init; }

    /// <summary>
    /// For Lum: its rank as a share of the median's, from 0, the sharpest, to 1, which changes nothing. The default is 0.6.
    /// </summary>
    public double? Level { get; init; }

    /// <summary>
    /// For ConstrainedUnsharp, AdaptiveBilateral and DifferenceOfSmoothers: the noise, from 0 to 255. Less than 1 counts as 1.
    /// The default is Immerkaer's estimate, of the channels for AdaptiveBilateral and of the luma for the other two.
    /// </summary>
    public double? Sigma { get; init; }

    /// <summary>Why these values do not go together; null if they do.</summary>
    internal string? Conflict => Method switch
    {
        _ when Radius is not null && !TakesRadius => $"Radius does not apply to {Method}, only to Mean, Lum and Unsharp.",
        _ when Amount is not null && !TakesAmount => $"Amount does not apply to {Method}, only to Laplacian and Unsharp.",
        _ when Sigma is not null && !TakesSigma =>
            $"Sigma does not apply to {Method}, only to ConstrainedUnsharp, AdaptiveBilateral and DifferenceOfSmoothers.",
        not ClassicMethod.Lum when Level is not null => $"Level does not apply to {Method}, only to Lum.",
        not ClassicMethod.Unsharp when !double.IsInteger(Radius ?? 1) => $"The Radius of {Method} must be a whole number.",
        ClassicMethod.Lum when Radius > 5 => "The Radius of Lum must be 5 or less.",
        _ => null,
    };

    private bool TakesRadius => Method is ClassicMethod.Mean or ClassicMethod.Lum or ClassicMethod.Unsharp;

    private bool TakesAmount => Method is ClassicMethod.Laplacian or ClassicMethod.Unsharp;

    private bool TakesSigma =>
        Method is ClassicMethod.ConstrainedUnsharp or ClassicMethod.AdaptiveBilateral or ClassicMethod.DifferenceOfSmoothers;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Radius, 0.1, 25);
        Require.InRange(Amount, 0, 20);
        Require.InRange(Level, 0, 1);
        Require.InRange(Sigma, 0, 255);
        Require.NoConflict(Conflict);

        (double radius, double amount, double level) = (Radius ?? 1, Amount ?? 1, Level ?? 0.6);
        var estimator = new ImmerkaerKernel(image, ofLuma: Method != ClassicMethod.AdaptiveBilateral);
        double sigma = TakesSigma ? Math.Max(1, Sigma ?? estimator.Estimate(parallel).Average()) : 0;
        FilterKernel kernel = Method switch
        {
            ClassicMethod.Mean => UnsharpKernel.Mean((int)radius),
            ClassicMethod.Fnrm => new FnrmKernel(),
            ClassicMethod.Lum => new LumKernel((int)radius, level),
            ClassicMethod.Laplacian => new LaplacianKernel(amount),
            ClassicMethod.AdaptiveUnsharp => new AdaptiveUnsharpKernel(),
            ClassicMethod.ConstrainedUnsharp => new ConstrainedUnsharpKernel(sigma),
            ClassicMethod.AdaptiveBilateral => new AdaptiveBilateralKernel(sigma),
            ClassicMethod.Diffusion => DiffusionKernel.For(image, parallel),
            ClassicMethod.DifferenceOfSmoothers => new DifferenceOfSmoothersKernel(sigma),
            _ => new UnsharpKernel(Convolution.Gaussian(radius), amount),
        };
        return kernel.Filter(image, parallel, Method == ClassicMethod.Diffusion ? DiffusionKernel.Steps : 1).After(new ImageStep(
            "Invoke-ClassicFilter",
            new StepWords("filtered", $"Applied the {Method} filter."),
            ("Method", Method), ("Radius", TakesRadius ? radius : null), ("Amount", TakesAmount ? amount : null),
            ("Level", Method == ClassicMethod.Lum ? level : null), ("Sigma", TakesSigma ? sigma : null)));
    }
}
