namespace ImageFilters.Cmdlets;

/// <summary>Smooths noise and sharpens edges in one fast pass (GMS3 and NGMS3).</summary>
/// <remarks>
/// <para>It suits fine grain in a picture that is otherwise sharp, and is much faster than Repair-Image. With no parameter it measures the noise and sets
/// itself. Try -Lambda first for more or less sharpening, and -Iterations for heavy noise. The result is in memory: pipe it to Export-Image to save
/// it.</para>
/// <para>In each 3x3 window, pixels of similar colour are linked. A pixel is averaged with those that it is linked to, and pushed away from the
/// rest.</para>
/// </remarks>
/// <example>Filter a folder with automatic settings, and see which were chosen.
/// <code>Get-ChildItem ./photos/*.jpg | Invoke-GMS3Filter -Verbose | Export-Image -Destination ./out</code></example>
/// <example>Run NGMS3 with the values that the paper's observers preferred.
/// <code>Invoke-GMS3Filter ./photos/coffee.png -Normalized -Preset Observers | Export-Image ./coffee-ngms3.png</code></example>
[Cmdlet(VerbsLifecycle.Invoke, "GMS3Filter", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class InvokeGms3FilterCommand : ImageFilterCommand
{
    /// <summary>Auto, the default, smooths in proportion to the noise. Observers and Brisque are the paper's fixed values, which smooth a clean picture more.
    /// The preset also chooses the noise estimator: Auto uses Measure-NoiseSigma's default, and the other two its -Method Immerkaer.</summary>
    [Parameter]
    public Gms3Preset Preset { get; set; }

    /// <summary>The smoothing: higher averages linked pixels more evenly. It overrides the preset; the paper uses 4 to 9.</summary>
    [Parameter]
    [ValidateRange(0.01, 1000.0)]
    [Number]
    public double? Alpha { get; set; }

    /// <summary>The sharpening; 0 is none. It overrides the preset: about 0.16 as a fraction of an edge's contrast, or with -Normalized about 4.5 levels.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Lambda { get; set; }

    /// <summary>The RGB distance below which two pixels are linked. The default is 4.59 sigma + 11.16.</summary>
    [Parameter]
    [ValidateRange(0.0, 2000.0)]
    [Number]
    public double? Threshold { get; set; }

    /// <summary>The noise on the 0..255 scale. By default it is measured in each picture.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>Runs NGMS3, which sharpens faint and strong edges by the same number of levels.</summary>
    [Parameter]
    public SwitchParameter Normalized { get; set; }

    /// <summary>The number of passes, all with the same values. The default is 1.</summary>
    [Parameter]
    [ValidateRange(1, 20)]
    [Number(Whole = true)]
    public int Iterations { get; set; } = 1;

    private protected override RasterImage Apply(RasterImage image) =>
        new Gms3Filter { Preset = Preset, Alpha = Alpha, Lambda = Lambda, Threshold = Threshold, Sigma = Sigma, Normalized = Normalized, Iterations = Iterations }.Apply(image, Parallel);
}
