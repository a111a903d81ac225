namespace ImageFilters.Cmdlets;

/// <summary>
/// Removes noise, JPEG damage, camera shake and blur from the pictures that have them, and leaves the others as they are.
/// </summary>
/// <remarks>
/// <para>It needs no parameter. It finds out what is wrong with each picture, as Measure-ImageDamage does, and mends that.
/// A picture that needs nothing is passed on unchanged. The result is in memory: pipe it to Export-Image to save it.
/// -Verbose says what was found and done.</para>
/// <para>Camera shake and a missed focus are undone if the whole picture is blurred and the blur's shape is clear, which takes several
/// times as long as removing noise. A sharp subject before a soft background is left as it is. So is a blur whose shape is in doubt,
/// since a wrong shape would draw ripples and doubled edges; -Force tries anyway.</para>
/// <para>If skin looks waxy or fine texture goes, try -Denoise 0.6; if grain is left, -Denoise 1.5.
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
    /// <summary>Just below the ids of the batches' progress bars.</summary>
    private const int DeblurringActivity = 0x4945FF;

    /// <summary>
    /// Balanced is the default. Fast is nearly as good. Best runs a larger network twice, and takes about seven times as long.
    /// </summary>
    [Parameter]
    public RepairEffort Effort { get; set; }

    /// <summary>The strength of the denoising, JPEG damage included: 1 is automatic, 0 is off.</summary>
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

    /// <summary>
    /// Enlarges the result by this factor, with a network that was also trained on small JPEGs and poor scans. The default is 1.
    /// </summary>
    [Parameter]
    [ValidateRange(1, 4)]
    [Number(Whole = true, Advice = "For other factors, use Set-ImageSize -Scale.")]
    public int Scale { get; set; } = 1;

    /// <summary>The largest result of -Scale. By default it is the limit that the picture was imported under, 250 unless raised.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    [Number]
    public double? MaxMegapixels { get; set; }

    /// <summary>
    /// Undoes a blur even if its shape is in doubt, and cleans a picture even where the gain would not show, as -Sigma, -Denoise and -Scale
    /// do too. A picture of two colours, such as a fax, has nothing to repair.
    /// </summary>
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
