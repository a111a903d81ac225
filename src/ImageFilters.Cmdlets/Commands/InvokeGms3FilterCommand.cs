namespace ImageFilters.Cmdlets;

/// <summary>Softens fine grain and sharpens edges in one fast pass (GMS3 and NGMS3).</summary>
/// <remarks>
/// <para>It suits fine grain in a picture that is otherwise sharp. It measures the noise and sets itself.
/// It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>It looks at only 3x3 pixels at a time: each pixel is averaged with the neighbours of a similar colour, and pushed away from the
/// rest. That makes it much faster than Repair-Image, but it only weakens noise, so a noisy picture still measures as noisy afterwards.
/// It does little against the coarse grain and coloured blotches of a camera, or against the blocks of a JPEG.
/// For those, and to make a noisy picture clean, use Repair-Image.</para>
/// <para>It changes every picture. Try -Lambda first for more or less sharpening, and -Iterations for more smoothing.</para>
/// </remarks>
/// <example>Filter a folder with automatic settings, and see which were chosen.
/// <code>Get-ChildItem ./photos/*.jpg | Invoke-GMS3Filter -Verbose | Export-Image -Destination ./out</code></example>
/// <example>Run NGMS3 with the values that the paper's observers preferred.
/// <code>Invoke-GMS3Filter ./photos/coffee.png -Normalized -Preset Observers | Export-Image ./coffee-ngms3.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "GMS3Filter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeGms3FilterCommand : ImageFilterCommand
{
    /// <summary>Auto, the default, smooths as much as the noise calls for. Observers and Brisque are the fixed settings of the paper on
    /// GMS3, which smooth a clean picture more. They measure the noise as Measure-NoiseSigma -Method Immerkaer does.</summary>
    [Parameter]
    public Gms3Preset Preset { get; set; }

    /// <summary>How much to smooth: 1 is hardly at all, and the paper uses 4 to 9. It overrides the preset.</summary>
    [Parameter]
    [ValidateRange(0.01, 1000.0)]
    [Number]
    public double? Alpha { get; set; }

    /// <summary>How much to sharpen; 0 is not at all. It overrides the preset, whose value is 0.16 for Auto, or 4.54 with
    /// -Normalized.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Lambda { get; set; }

    /// <summary>The difference in colour from which two pixels count as an edge; black and white differ by 442. By default it is 11 for a
    /// clean picture, and grows with the noise.</summary>
    [Parameter]
    [ValidateRange(0.0, 2000.0)]
    [Number]
    public double? Threshold { get; set; }

    /// <summary>The strength of the noise, as Measure-NoiseSigma gives it: 3 is moderate, and 16 very strong. By default it is measured in
    /// each picture.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>Sharpens faint and strong edges by the same small step, instead of strong edges more. The paper calls this
    /// NGMS3.</summary>
    [Parameter]
    public SwitchParameter Normalized { get; set; }

    /// <summary>The number of passes, all with the same values. The default is 1.</summary>
    [Parameter]
    [ValidateRange(1, 20)]
    [Number(Whole = true)]
    public int Iterations { get; set; } = 1;

    private protected override RasterImage Apply(RasterImage image) => new Gms3Filter
    {
        Preset = Preset,
        Alpha = Alpha,
        Lambda = Lambda,
        Threshold = Threshold,
        Sigma = Sigma,
        Normalized = Normalized,
        Iterations = Iterations,
    }.Apply(image, Parallel);
}
