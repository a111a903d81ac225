namespace ImageFilters.Cmdlets;

/// <summary>Removes noise with BM3D, a well-known method that needs no trained network, and can sharpen as it does so.</summary>
/// <remarks>
/// <para>It finds small blocks that look alike and cleans them together, so it does best on repeating texture. Repair-Image is faster and usually better.
/// The result is in memory: pipe it to Export-Image to save it.</para>
/// <para>With no parameter it measures the noise. Give -Sigma to compare with published results of CBM3D, and -Alpha to sharpen.</para>
/// </remarks>
/// <example>Denoise with the noise measured.
/// <code>Invoke-BM3DFilter ./photos/noisy.png | Export-Image ./clean.png</code></example>
/// <example>Remove white noise of 8, and sharpen by alpha-rooting.
/// <code>Invoke-BM3DFilter ./photos/noisy.png -Sigma 8 -Alpha 1.3 | Export-Image ./crisp.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "BM3DFilter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeBm3dFilterCommand : ImageFilterCommand
{
    /// <summary>The noise on the 0..255 scale, taken as white. By default it is measured by frequency, colour and brightness.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>The sharpening of the brightness by alpha-rooting. The default, 1, is off; 1.2 is mild and 1.5 strong.</summary>
    [Parameter]
    [ValidateRange(1.0, 3.0)]
    [Number]
    public double Alpha { get; set; } = 1;

    private protected override RasterImage Apply(RasterImage image) => new Bm3dFilter { Sigma = Sigma, Alpha = Alpha }.Apply(image, Parallel);
}
