namespace ImageFilters.Cmdlets;

/// <summary>Makes scanned or photographed pages upright, straight, cropped and white, and can leave out blank ones.</summary>
/// <remarks>
/// <para>It needs no parameter. It rotates sideways and upside-down pages, straightens those that are crooked by up to about 15 degrees,
/// crops away what lies around the paper, and removes shadows and the paper's tint. Ink, pencil, highlighter, stamps, shaded boxes and
/// photographs on the page stay, and so do its margins. -Verbose says what was done. It changes no file: pipe the result to Export-Image to
/// save it.</para>
/// <para>For small files, add -Color Auto and save with -Format Pdf, Tiff or Png. These store a black-and-white page in very few bytes, and
/// a JPEG cannot.</para>
/// <para>A page that was photographed on a desk is cut out and made a rectangle again, if all four of its edges are in the photograph. If
/// it is a book's page, the cut-off page beside it is left out. For several papers in one picture, or a whole open book, use Split-Scan
/// first. It does not flatten a curved page.</para>
/// <para>Each step does nothing where it is in doubt. A page that needs nothing, and a photograph that is not a page, come back as they
/// are.</para>
/// </remarks>
/// <example>Clean up a scanner's folder, without its empty pages.
/// <code>Import-Image ./photos | Optimize-Scan -RemoveBlank | Export-Image -Destination ./clean</code></example>
/// <example>Make files as small as they can be without losing a stamp or a photograph.
/// <code>Optimize-Scan ./photos -Color Auto | Export-Image -Destination ./archive -Format Tiff</code></example>
/// <example>Only turn and straighten, and see what was found.
/// <code>Optimize-Scan ./photos -Step Upright, Straighten -Verbose | Export-Image -Destination ./straight</code></example>
[Cmdlet(VerbsCommon.Optimize, "Scan", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class OptimizeScanCommand : ImageFilterCommand
{
    /// <summary>The steps to take, separated by commas. Perspective cuts out a photographed page, Upright rotates by 90 or 180 degrees,
    /// Straighten removes a tilt, Crop removes what lies around the paper, and Whiten removes shadows and tint. The default is
    /// all.</summary>
    [Parameter]
    public ScanSteps Step { get; set; } = ScanSteps.All;

    /// <summary>Keep, the default, keeps a page's colours. Auto makes a page grey, or black and white, if nothing on it is lost by that.
    /// Gray and BlackAndWhite convert every picture, photographs too, and can lose very faint words.</summary>
    [Parameter]
    [Alias("Colour")]
    public ScanColor Color { get; set; }

    /// <summary>Leaves out pages that show nothing but specks, punched holes, folds or print that shines through from the back, and
    /// coloured separator sheets. -Verbose names each. A page with as little as a page number stays. If the result replaces its source,
    /// that is kept as NAME_original.</summary>
    [Parameter]
    public SwitchParameter RemoveBlank { get; set; }

    /// <summary>
    /// Says that every picture is a page. Use it for a page that would be taken for a photograph, such as one with only a drawing.
    /// A real photograph would have its colours changed.
    /// </summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override bool WarmsUp => false;

    private protected override RasterImage? Apply(RasterImage image) =>
        new ScanOptimizer { Steps = Step, Color = Color, RemoveBlank = RemoveBlank, Force = Force }.Apply(image, Parallel);
}
