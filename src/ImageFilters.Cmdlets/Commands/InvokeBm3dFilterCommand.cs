namespace ImageFilters.Cmdlets;

/// <summary>Removes noise with BM3D, a well-known method that needs no trained network, and can sharpen as it does so.</summary>
/// <remarks>
/// <para>It measures the noise of each picture, finds small squares that look alike, and cleans them together. So it does best on repeating
/// patterns, such as brick or cloth. Repair-Image is faster and usually better. It changes no file: pipe the result to Export-Image to save
/// it.</para>
/// </remarks>
/// <example>Remove the noise of a picture.
/// <code>Invoke-BM3DFilter ./photos/noisy.png | Export-Image ./clean.png</code></example>
/// <example>Remove noise of a known strength, and sharpen.
/// <code>Invoke-BM3DFilter ./photos/noisy.png -Sigma 8 -Alpha 1.3 | Export-Image ./crisp.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "BM3DFilter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeBm3dFilterCommand : ImageFilterCommand
{
    /// <summary>The strength of the noise, as Measure-NoiseSigma gives it: 3 is moderate, and 16 very strong. Give it for even, fine noise
    /// such as Add-ImageNoise adds, or to compare with published results. Leave it out for a camera's noise, whose coarseness and colour
    /// are then measured too.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>How much to sharpen. The default, 1, is not at all; 1.2 is mild and 1.5 is strong.</summary>
    [Parameter]
    [ValidateRange(1.0, 3.0)]
    [Number]
    public double Alpha { get; set; } = 1;

    private protected override RasterImage Apply(RasterImage image) =>
        new Bm3dFilter { Sigma = Sigma, Alpha = Alpha }.Apply(image, Parallel);
}
