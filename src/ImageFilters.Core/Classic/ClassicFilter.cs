namespace ImageFilters;

public enum ClassicMethod
{
    Mean,
    Fnrm,
    Lum,
    Laplacian,
    Unsharp,
}

/// <summary>The simple filters that the papers compare with. A value that does not apply to the method must be left null.</summary>
public sealed record ClassicFilter
{
    public ClassicMethod Method { get; init; }

    /// <summary>The window's whole radius for Mean (up to 25) and Lum (up to 5), and the Gaussian's deviation for Unsharp (0.1 to 25). The default is 1.</summary>
    public double? Radius { get; init; }

    /// <summary>For Laplacian and Unsharp, from 0 to 20. The default is 1.</summary>
    public double? Amount { get; init; }

    /// <summary>For Lum: its rank as a share of the median's, from 0, the sharpest, to 1, which changes nothing. The default is 0.6.</summary>
    public double? Level { get; init; }

    /// <summary>Why these values do not go together; null if they do.</summary>
    internal string? Conflict => Method switch
    {
        _ when Radius is not null && !TakesRadius => $"Radius does not apply to {Method}, only to Mean, Lum and Unsharp.",
        _ when Amount is not null && !TakesAmount => $"Amount does not apply to {Method}, only to Laplacian and Unsharp.",
        not ClassicMethod.Lum when Level is not null => $"Level does not apply to {Method}, only to Lum.",
        not ClassicMethod.Unsharp when !double.IsInteger(Radius ?? 1) => $"The Radius of {Method} must be a whole number.",
        ClassicMethod.Lum when Radius > 5 => "The Radius of Lum must be 5 or less.",
        _ => null,
    };

    private bool TakesRadius => Method is ClassicMethod.Mean or ClassicMethod.Lum or ClassicMethod.Unsharp;

    private bool TakesAmount => Method is ClassicMethod.Laplacian or ClassicMethod.Unsharp;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Radius, 0.1, 25);
        Require.InRange(Amount, 0, 20);
        Require.InRange(Level, 0, 1);
        Require.NoConflict(Conflict);

        (double radius, double amount, double level) = (Radius ?? 1, Amount ?? 1, Level ?? 0.6);
        FilterKernel kernel = Method switch
        {
            ClassicMethod.Mean => UnsharpKernel.Mean((int)radius),
            ClassicMethod.Fnrm => new FnrmKernel(),
            ClassicMethod.Lum => new LumKernel((int)radius, level),
            ClassicMethod.Laplacian => new LaplacianKernel(amount),
            _ => new UnsharpKernel(Convolution.Gaussian(radius), amount),
        };
        return kernel.Filter(image, parallel).After(new ImageStep(
            "Invoke-ClassicFilter",
            ("Method", Method), ("Radius", TakesRadius ? radius : null), ("Amount", TakesAmount ? amount : null), ("Level", Method == ClassicMethod.Lum ? level : null)));
    }
}
