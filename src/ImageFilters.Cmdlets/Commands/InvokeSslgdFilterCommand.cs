namespace ImageFilters.Cmdlets;

/// <summary>Smooths heavy noise, gently in detail and fully in flat areas (SSLGD).</summary>
/// <remarks>
/// <para>It is made for strong, fine noise, from 10 to 30 as Measure-NoiseSigma gives it, and always smooths that much. Use it to study or
/// compare the published method. For everyday pictures use Repair-Image, which gives better results and leaves clean ones alone.
/// It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>Where the 3x3 pixels around a pixel are alike, it takes their average. Where they differ, it turns to a filter that keeps
/// edges.</para>
/// </remarks>
/// <example>Add noise to a picture, remove it, and see how close the result is to the original.
/// <code>Add-ImageNoise ./photos/coffee.png -Sigma 20 -Seed 1 | Invoke-SSLGDFilter | Measure-ImageQuality -Reference ./photos/coffee.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "SSLGDFilter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeSslgdFilterCommand : ImageFilterCommand
{
    /// <summary>The strength of the noise. The filter has settings for 10, 20 and 30, and takes the nearest. By default it is measured as
    /// Measure-NoiseSigma -Method Immerkaer does.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>The difference in colour from which two pixels count as an edge; black and white differ by 442. By default it is 11 for a
    /// clean picture, and grows with the noise.</summary>
    [Parameter]
    [ValidateRange(0.0, 2000.0)]
    [Number]
    public double? Threshold { get; set; }

    /// <summary>The number of passes, all with the same values. The default is 1.</summary>
    [Parameter]
    [ValidateRange(1, 20)]
    [Number(Whole = true)]
    public int Iterations { get; set; } = 1;

    private protected override RasterImage Apply(RasterImage image) =>
        new SslgdFilter { Sigma = Sigma, Threshold = Threshold, Iterations = Iterations }.Apply(image, Parallel);
}
