namespace ImageFilters.Cmdlets;

/// <summary>Applies a classic smoothing or sharpening filter, such as an unsharp mask.</summary>
/// <remarks>
/// <para>Choose the filter with -Method. Each works with no further parameter, and a parameter that does not apply to it is an error.
/// It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>To sharpen, try Unsharp, the unsharp mask of photo editors. Laplacian sharpens only the finest detail.
/// Lum makes edges harder without drawing light or dark lines along them. All three also strengthen grain.</para>
/// <para>To smooth, use Mean, which blurs everything alike, or Fnrm, which spares edges.</para>
/// <para>To sharpen a grainy picture, try DifferenceOfSmoothers. AdaptiveUnsharp, ConstrainedUnsharp, AdaptiveBilateral and Diffusion have
/// the same aim. These five and Fnrm are rebuilt from descriptions of their papers, so they may differ from their authors' programs.</para>
/// </remarks>
/// <example>Apply an unsharp mask.
/// <code>Invoke-ClassicFilter ./photos/coffee.png -Method Unsharp -Radius 1.5 -Amount 0.8 | Export-Image ./sharp.png</code></example>
/// <example>Sharpen a picture and smooth its noise.
/// <code>Invoke-ClassicFilter ./photos/noisy.png -Method DifferenceOfSmoothers | Export-Image ./crisp.png</code></example>
/// <example>Harden the edges of an enlargement.
/// <code>Resize-BestNeighbor ./photos/coffee.png -Factor 4 -Beta 0 | Invoke-ClassicFilter -Method Lum -Radius 2 -Level 0.6</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "ClassicFilter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeClassicFilterCommand : ImageFilterCommand
{
    /// <summary>The filter to apply. The description says what each is for.</summary>
    [Parameter(Mandatory = true)]
    public ClassicMethod Method { get; set; }

    /// <summary>For Unsharp, Mean and Lum: the size of the detail that is affected, in pixels. Mean and Lum need a whole number, and Lum
    /// at most 5. The default is 1.</summary>
    [Parameter]
    [ValidateRange(0.1, 25.0)]
    [Number]
    public double? Radius { get; set; }

    /// <summary>For Unsharp and Laplacian: how much to sharpen. The default is 1.</summary>
    [Parameter]
    [ValidateRange(0.0, 20.0)]
    [Number]
    public double? Amount { get; set; }

    /// <summary>For Lum: 0 sharpens most, and 1 changes nothing. The default is 0.6.</summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [Number]
    public double? Level { get; set; }

    /// <summary>For ConstrainedUnsharp, AdaptiveBilateral and DifferenceOfSmoothers: the strength of the noise. By default it is measured
    /// as Measure-NoiseSigma -Method Immerkaer does. For a camera's noise, give the figure of plain Measure-NoiseSigma.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    private ClassicFilter Filter => new() { Method = Method, Radius = Radius, Amount = Amount, Level = Level, Sigma = Sigma };

    private protected override string? Conflict => Filter.Conflict;

    private protected override RasterImage Apply(RasterImage image) => Filter.Apply(image, Parallel);
}
