namespace ImageFilters.Cmdlets;

/// <summary>Smooths heavy noise, gently in detail and fully in flat areas (SSLGD).</summary>
/// <remarks>
/// <para>It is made for strong, fine noise, from 10 to 30 as Measure-NoiseSigma gives it, and blurs a clean picture. Repair-Image gives better results;
/// this is the paper's method. The result is in memory: pipe it to Export-Image to save it.</para>
/// <para>It blends the 3x3 mean with a fuzzy edge-preserving filter, by how many of a window's pixels are alike.</para>
/// </remarks>
/// <example>Run it as the paper does, and score the result.
/// <code>Add-ImageNoise ./photos/coffee.png -Sigma 20 -Seed 1 | Invoke-SSLGDFilter | Measure-ImageQuality -Reference ./photos/coffee.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "SSLGDFilter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeSslgdFilterCommand : ImageFilterCommand
{
    /// <summary>The noise on the 0..255 scale, which picks the table fitted for 10, 20 or 30. By default it is Immerkaer's estimate.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>The RGB distance below which two pixels are linked. The default is 4.59 sigma + 11.16.</summary>
    [Parameter]
    [ValidateRange(0.0, 2000.0)]
    [Number]
    public double? Threshold { get; set; }

    /// <summary>The number of passes, all with the same values. The default is 1.</summary>
    [Parameter]
    [ValidateRange(1, 20)]
    [Number(Whole = true)]
    public int Iterations { get; set; } = 1;

    private protected override RasterImage Apply(RasterImage image) => new SslgdFilter { Sigma = Sigma, Threshold = Threshold, Iterations = Iterations }.Apply(image, Parallel);
}
