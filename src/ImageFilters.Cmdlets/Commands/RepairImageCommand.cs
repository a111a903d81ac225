namespace ImageFilters.Cmdlets;

/// <summary>Denoises and sharpens each picture as much as it needs, removes JPEG damage, and can enlarge it.</summary>
/// <remarks>
/// <para>A small trained network cleans each picture, helped by what a JPEG says of its compression, or by its traces in a file of another format. A picture is sharpened only if even its sharpest part is soft,
/// and one that needs nothing comes back as it is. History and -Verbose give what was found and done.</para>
/// <para>It needs no parameter. If skin looks waxy or fine texture goes, try -Denoise 0.6; if grain is left, -Denoise 1.5.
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
    public double Denoise { get; set; } = 1;

    /// <summary>The strength of the sharpening: 1 is automatic, 0 is off. A picture in which no blur is found is not sharpened at any strength.</summary>
    [Parameter]
    [ValidateRange(0.0, 5.0)]
    public double Sharpen { get; set; } = 1;

    /// <summary>The noise on the 0..255 scale. By default it is measured in each picture.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    public double? Sigma { get; set; }

    /// <summary>Enlarges the result by this factor, with a network that was also trained on small JPEGs and poor scans. The default is 1.</summary>
    [Parameter]
    [ValidateRange(1, 4)]
    [WholeFactor]
    public int Scale { get; set; } = 1;

    /// <summary>The largest result of -Scale. By default it is the limit that the picture was imported under, 250 unless raised.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    public double? MaxMegapixels { get; set; }

    private protected override RasterImage Apply(RasterImage image) =>
        new ImageRepairer { Effort = Effort, Denoise = Denoise, Sharpen = Sharpen, Sigma = Sigma, Scale = Scale, MaxMegapixels = MaxMegapixels }.Apply(image, Parallel);
}
