namespace ImageFilters.Cmdlets;

/// <summary>Removes noise, JPEG damage, camera shake and blur from the pictures that have them, and leaves the others as they
/// are.</summary>
/// <remarks>
/// <para>It needs no parameter. It finds out what is wrong with each picture, as Measure-ImageDamage does, and repairs that. Noise is the
/// grain or coloured speckle of a picture taken in poor light, and JPEG damage is the blocks and fringes of strong compression. -Verbose
/// says what was found and done. It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>Camera shake and a missed focus are undone if the whole picture is blurred, and it is clear how the camera moved or how far the
/// focus was off. That takes several times as long as removing noise. In doubt the blur is kept, since a wrong guess would draw ripples and
/// doubled edges; -Force tries anyway. A sharp subject keeps its soft background.</para>
/// <para>If skin looks waxy or fine texture goes, try -Denoise 0.6; if grain is left, -Denoise 1.5. A result is an estimate of the scene or
/// the page, and no evidence of what was there: keep the originals.</para>
/// </remarks>
/// <example>Restore a tree of photographs.
/// <code>Import-Image ./photos -Recurse | Repair-Image | Export-Image -Destination ./restored</code></example>
/// <example>Take more time over one picture, and double its size.
/// <code>Repair-Image ./photos/noisy.png -Effort Best -Scale 2 -Verbose | Export-Image ./large.png</code></example>
[Cmdlet(VerbsDiagnostic.Repair, "Image", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class RepairImageCommand : ImageFilterCommand
{
    /// <summary>Just below the ids of the batches' progress bars.</summary>
    private const int DeblurringActivity = 0x4945FF;

    /// <summary>Balanced is the default. Fast is quicker and nearly as good. Best is slightly better, and takes several times as
    /// long.</summary>
    [Parameter]
    public RepairEffort Effort { get; set; }

    /// <summary>How much noise and JPEG damage to remove: 1 is what was found, 0.6 is gentler, 1.5 is stronger, and 0 is none.</summary>
    [Parameter]
    [ValidateRange(0.0, 5.0)]
    [Number]
    public double Denoise { get; set; } = 1;

    /// <summary>
    /// The strength of the sharpening: 1 is automatic, and 0 leaves every blur, camera shake included. Values over 1 strengthen only the
    /// sharpening of a mild blur. A picture in which no blur is found is not sharpened at any strength.
    /// </summary>
    [Parameter]
    [ValidateRange(0.0, 5.0)]
    [Number]
    public double Sharpen { get; set; } = 1;

    /// <summary>The strength of the noise to remove, as Measure-NoiseSigma gives it. By default it is measured in each picture.</summary>
    [Parameter]
    [ValidateRange(0.0, 255.0)]
    [Number]
    public double? Sigma { get; set; }

    /// <summary>Makes the result so many times as wide and as high. It also suits small JPEGs and poor scans. The default is 1.</summary>
    [Parameter]
    [ValidateRange(1, 4)]
    [Number(Whole = true, Advice = "For other factors, use Set-ImageSize -Scale.")]
    public int Scale { get; set; } = 1;

    /// <summary>The largest result of -Scale, in millions of pixels. The default is 250, or the limit that you gave to
    /// Import-Image.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    [Number]
    public double? MaxMegapixels { get; set; }

    /// <summary>Undoes a blur even where it is in doubt, and removes noise even where there is hardly any. -Sigma, -Denoise and -Scale also
    /// do the latter. A picture of two colours, such as a fax, has nothing to repair.</summary>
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
        Force = Force,
        AlwaysCleans = MyInvocation.BoundParameters.ContainsKey(nameof(Denoise)) || MyInvocation.BoundParameters.ContainsKey(nameof(Scale)),
        Progress = share => ShowProgress(image, share),
    }.Apply(image, Parallel);

    private void ShowProgress(RasterImage image, double share) =>
        WriteProgress(new(DeblurringActivity, "Repair-Image", $"Deblurring {image.Name}")
        {
            PercentComplete = (int)(100 * share),
            RecordType = share < 1 ? ProgressRecordType.Processing : ProgressRecordType.Completed,
        });
}
