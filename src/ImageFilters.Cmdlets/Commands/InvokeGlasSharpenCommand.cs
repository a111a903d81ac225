namespace ImageFilters.Cmdlets;

/// <summary>Sharpens soft, noisy pictures without sharpening their noise (GLAS).</summary>
/// <remarks>
/// <para>It suits a picture that is both slightly blurred and grainy; one that is sharp already comes out overdone. It smooths along edges, sharpens
/// across them, and removes colour speckle. The result is in memory: pipe it to Export-Image to save it.</para>
/// <para>Try -Amount first. Raise -Bandwidth if grain is left, and lower it if the picture looks painted.</para>
/// </remarks>
/// <example>Sharpen a folder with automatic settings.
/// <code>Import-Image ./photos | Invoke-GlasSharpen | Export-Image -Destination ./out</code></example>
/// <example>Sharpen harder and smooth less.
/// <code>Invoke-GlasSharpen ./photos/coffee.png -Amount 2.5 -Bandwidth 1.2 | Export-Image ./coffee-sharp.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "GlasSharpen", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeGlasSharpenCommand : ImageFilterCommand
{
    private static readonly GlasFilter Defaults = new();

    /// <summary>The sharpening of the brightness; 0 only smooths. The default is 1.5.</summary>
    [Parameter]
    [ValidateRange(0.0, 20.0)]
    [Number]
    public double Amount { get; set; } = Defaults.Amount;

    /// <summary>The sharpening of the colour. The default is 0.1.</summary>
    [Parameter]
    [ValidateRange(0.0, 20.0)]
    [Number]
    public double ChromaAmount { get; set; } = Defaults.ChromaAmount;

    /// <summary>How much the smoothing gives way to detail; 0 smooths everywhere alike. The default is 0.5.</summary>
    [Parameter]
    [ValidateRange(0.0, 2.0)]
    [Number]
    public double Sensitivity { get; set; } = Defaults.Sensitivity;

    /// <summary>The strength of the smoothing. The default is 1.7 (0.43 max(Sigma, 1))^Sensitivity.</summary>
    [Parameter]
    [ValidateRange(0.01, 1000.0)]
    [Number]
    public double? Bandwidth { get; set; }

    /// <summary>The noise of the brightness on the 0..255 scale: two thirds of that of R, G and B if theirs is independent. By default it is measured.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>How far the smoothing reaches, in pixels. The default is 3.</summary>
    [Parameter]
    [ValidateRange(1, 10)]
    [Number(Whole = true)]
    public int Radius { get; set; } = Defaults.Radius;

    private protected override RasterImage Apply(RasterImage image) =>
        new GlasFilter { Amount = Amount, ChromaAmount = ChromaAmount, Sensitivity = Sensitivity, Bandwidth = Bandwidth, Sigma = Sigma, Radius = Radius }.Apply(image, Parallel);
}
