namespace ImageFilters.Cmdlets;

/// <summary>Applies a classic smoothing or sharpening filter, such as an unsharp mask.</summary>
/// <remarks>
/// <para>Mean and Fnrm smooth; Lum, Laplacian and Unsharp sharpen. Each method works with no further parameter,
/// and a parameter that does not apply to it is an error. The result is in memory: pipe it to Export-Image to save it.</para>
/// <para>The other five sharpen while they hold noise back. Like Fnrm, they are reconstructed from descriptions of their papers:
/// AdaptiveUnsharp is after Polesel, Ramponi and Mathews;
/// ConstrainedUnsharp after Bilcu and Vehvilainen; AdaptiveBilateral after Zhang and Allebach; Diffusion, which runs forward and backward,
/// after Gilboa, Sochen and Zeevi; and DifferenceOfSmoothers after Kheradmand and Milanfar. Try the last one first.</para>
/// </remarks>
/// <example>Apply an unsharp mask.
/// <code>Invoke-ClassicFilter ./photos/coffee.png -Method Unsharp -Radius 1.5 -Amount 0.8 | Export-Image ./sharp.png</code></example>
/// <example>Sharpen a picture and smooth its noise.
/// <code>Invoke-ClassicFilter ./photos/noisy.png -Method DifferenceOfSmoothers | Export-Image ./crisp.png</code></example>
/// <example>Steepen the edges of an enlargement without overshoot.
/// <code>Resize-BestNeighbor ./photos/coffee.png -Factor 4 -Beta 0 | Invoke-ClassicFilter -Method Lum -Radius 2 -Level 0.6</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "ClassicFilter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeClassicFilterCommand : ImageFilterCommand
{
    /// <summary>The filter.</summary>
    [Parameter(Mandatory = true)]
    public ClassicMethod Method { get; set; }

    /// <summary>For Mean and Lum, the window's whole radius (Lum's up to 5). For Unsharp, the Gaussian's standard deviation. The default is 1.</summary>
    [Parameter]
    [ValidateRange(0.1, 25.0)]
    [Number]
    public double? Radius { get; set; }

    /// <summary>For Laplacian and Unsharp, the strength. The default is 1.</summary>
    [Parameter]
    [ValidateRange(0.0, 20.0)]
    [Number]
    public double? Amount { get; set; }

    /// <summary>For Lum, the rank that values move to, as a share of the median's: 0 sharpens most, and 1 changes nothing. The default is 0.6.</summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [Number]
    public double? Level { get; set; }

    /// <summary>For ConstrainedUnsharp, AdaptiveBilateral and DifferenceOfSmoothers, the noise on the 0..255 scale.
    /// The default is Immerkaer's estimate, which is too low for a camera's noise.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    private ClassicFilter Filter => new() { Method = Method, Radius = Radius, Amount = Amount, Level = Level, Sigma = Sigma };

    private protected override string? Conflict => Filter.Conflict;

    private protected override RasterImage Apply(RasterImage image) => Filter.Apply(image, Parallel);
}
