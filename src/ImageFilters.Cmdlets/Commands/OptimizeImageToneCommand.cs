namespace ImageFilters.Cmdlets;

/// <summary>Brightens dark photographs, and gives faded ones their contrast and colours back.</summary>
/// <remarks>
/// <para>It needs no parameter. It judges each picture's brightness, contrast and colour balance, and corrects a fault only when it is sure
/// of it. A scanned print is judged without its border. -Verbose says what was found and done. It changes no file: pipe the result to
/// Export-Image to save it.</para>
/// <para>Brightening also makes noise and JPEG damage show, so pipe the result to Repair-Image. If the change is too strong, try -Strength
/// 0.6. If a colour that belongs to the scene has gone, use -KeepColor.</para>
/// <para>A picture that needs nothing comes back as it is, as close-ups, night scenes, sunsets, snow, sepia prints and screenshots usually
/// do. So does one whose correction would turn skin grey or give a large area an unlikely colour. Use -Force for a print that it has left
/// alone.</para>
/// <para>It treats all parts of a picture alike, so a dark face before a bright window stays dark. A picture that is dim or pale on purpose
/// can be taken for a faulty one.</para>
/// </remarks>
/// <example>Restore an album: first its tones, and then its noise.
/// <code>Import-Image ./photos -Recurse | Optimize-ImageTone | Repair-Image | Export-Image -Destination ./restored</code></example>
/// <example>Correct one picture gently, keep its colour balance, and see what was found.
/// <code>Optimize-ImageTone ./photos/night.jpg -Strength 0.6 -KeepColor -Verbose | Export-Image ./lighter.jpg</code></example>
/// <example>Save only the pictures that were dark or faded.
/// <code>Import-Image ./album | Optimize-ImageTone | Where-Object Changed | Export-Image -Destination ./corrected</code></example>
[Cmdlet(VerbsCommon.Optimize, "ImageTone", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class OptimizeImageToneCommand : ImageFilterCommand
{
    /// <summary>
    /// How much of the correction to apply, from 0 to 2. The default, 1, is all of it. A picture that needs nothing is not changed at any
    /// strength.
    /// </summary>
    [Parameter]
    [ValidateRange(0.0, 2.0)]
    [Number]
    public double Strength { get; set; } = 1;

    /// <summary>Corrects only the brightness and the contrast, and leaves the colour balance as it is.</summary>
    [Parameter]
    public SwitchParameter KeepColor { get; set; }

    /// <summary>
    /// Corrects a picture that you know to be dark or faded, where the command would leave it alone.
    /// It can spoil a good picture, so do not use it on a whole folder.
    /// </summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override RasterImage Apply(RasterImage image) =>
        new ToneOptimizer { Strength = Strength, KeepColor = KeepColor, Force = Force }.Apply(image, Parallel);
}
