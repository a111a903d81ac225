namespace ImageFilters.Cmdlets;

/// <summary>Removes noise, JPEG damage and mild blur from the pictures that have them, and leaves the others as they are.</summary>
/// <remarks>
/// <para>It needs no parameter. It finds out what is wrong with each picture, as Measure-ImageDamage does, and lets a small trained network mend that.
/// A picture that would not look any better is passed on unchanged. The result is in memory: pipe it to Export-Image to save it.
/// -Verbose says what was found and done.</para>
/// <para>If skin looks waxy or fine texture goes, try -Denoise 0.6; if grain is left, -Denoise 1.5. Camera shake and a missed focus are not undone.
/// A result is an estimate of the scene or the page, and no evidence of what was there: keep the originals.</para>
/// </remarks>
/// <example>Restore a tree of photographs.
/// <code>Import-Image ./photos -Recurse | Repair-Image | Export-Image -Destination ./restored</code></example>
/// <example>Take more time over one picture, and double its size.
/// <code>Repair-Image ./photos/noisy.png -Effort Best -Scale 2 -Verbose | Export-Image ./large.png</code></example>
[Cmdlet(VerbsDiagnostic.Repair, "Image", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class RepairImageCommand : ImageFilterCommand
{
    /// <summary>Balanced is the default. Fast is nearly as good. Best runs a larger network twice, and takes about seven times as long.</summary>
    [Parameter]
    public RepairEffort Effort { get; set; }

    /// <summary>The strength of the denoising, JPEG damage included: 1 is automatic, 0 is off.</summary>
    [Parameter]
    [ValidateRange(0.0, 5.0)]
    [Number]
    public double Denoise { get; set; } = 1;

    /// <summary>The strength of the sharpening: 1 is automatic, 0 is off. A picture in which no blur is found is not sharpened at any strength.</summary>
    [Parameter]
    [ValidateRange(0.0, 5.0)]
    [Number]
    public double Sharpen { get; set; } = 1;

    /// <summary>The strength of the noise to remove, as Measure-NoiseSigma gives it. By default it is measured in each picture.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>Enlarges the result by this factor, with a network that was also trained on small JPEGs and poor scans. The default is 1.</summary>
    [Parameter]
    [ValidateRange(1, 4)]
    [Number(Whole = true, Advice = "For other factors, use Set-ImageSize -Scale.")]
    public int Scale { get; set; } = 1;

    /// <summary>The largest result of -Scale. By default it is the limit that the picture was imported under, 250 unless raised.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    [Number]
    public double? MaxMegapixels { get; set; }

    /// <summary>Repairs a picture even where the gain would not show. -Sigma, -Denoise and -Scale do so too. A picture of two colours, such as a fax, has nothing to repair.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override RasterImage Apply(RasterImage image) => new ImageRepairer
    {
        Effort = Effort,
        Denoise = Denoise,
        Sharpen = Sharpen,
        Sigma = Sigma,
        Scale = Scale,
        MaxMegapixels = MaxMegapixels,
        Force = Force || MyInvocation.BoundParameters.ContainsKey(nameof(Denoise)) || MyInvocation.BoundParameters.ContainsKey(nameof(Scale)),
    }.Apply(image, Parallel);
}
