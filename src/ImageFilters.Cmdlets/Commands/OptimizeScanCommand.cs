namespace ImageFilters.Cmdlets;

/// <summary>Makes scanned or photographed pages upright, straight, cropped and white, and can leave out blank ones.</summary>
/// <remarks>
/// <para>It needs no parameter. It turns sideways and upside-down pages, straightens those that are crooked by up to about 15 degrees,
/// takes off the scanner's bed and black borders, and removes shadows and the paper's tint. Ink, pencil, highlighter, stamps,
/// shaded boxes and photographs on the page stay, and so do its margins. Export-Image saves the result.</para>
/// <para>A page that was photographed on a desk is cut out and its perspective is corrected, so that it becomes a rectangle of its
/// true proportions. All four of its edges must be in the photograph. Where one of them is the binding of a book, a facing page that
/// runs out of the photograph is left out. For several papers in one picture, or a whole open book, use Split-Scan first.</para>
/// <para>Each step does nothing where it is in doubt. A page that needs nothing, and a photograph that is no page, come back as they are.
/// History and -Verbose give what was done.</para>
/// <para>For small files, add -Color Auto and save with -Format Pdf, Tiff or Png, which store a black-and-white page at one bit a pixel.
/// A JPEG cannot, and Export-Image keeps a file's format unless it is given another.</para>
/// <para>It does not flatten a curved page.</para>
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
    /// <summary>The steps to take, separated by commas: Perspective, Upright, Straighten, Crop and Whiten. The default is all.</summary>
    [Parameter]
    public ScanSteps Step { get; set; } = ScanSteps.All;

    /// <summary>
    /// Keep, the default, leaves a page its colours. Auto gives each page the least of colour, grey and black and white that loses nothing
    /// on it. Gray and BlackAndWhite (one bit a pixel) convert every picture, be it a page or not.
    /// </summary>
    [Parameter]
    [Alias("Colour")]
    public ScanColor Color { get; set; }

    /// <summary>
    /// Leaves out pages that show nothing but specks, punched holes, folds or print that shines through from the back, and names each
    /// in -Verbose. A page with as little as a page number stays. Where the result replaces its source, the original is kept.
    /// </summary>
    [Parameter]
    public SwitchParameter RemoveBlank { get; set; }

    /// <summary>
    /// Says that every picture is a page. Use it for a page that would be taken for a photograph, such as one with only a drawing.
    /// A real photograph would have its colours changed.
    /// </summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override RasterImage? Apply(RasterImage image) =>
        new ScanOptimizer { Steps = Step, Color = Color, RemoveBlank = RemoveBlank, Force = Force }.Apply(image, Parallel);
}
