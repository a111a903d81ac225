namespace ImageFilters.Cmdlets;

/// <summary>Cuts a scan into the photographs or papers that lay on the scanner together, and an open book into its two pages.</summary>
/// <remarks>
/// <para>Lay the prints on the glass with a few millimetres between them. The lid may be white, grey or black. Papers with writing on them
/// are also found in a photograph of a desk. It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>Each part becomes an image of its own, straight and cropped to its edges. The parts come row by row and from left to right, and
/// are named after their source: album.jpg gives album-1.jpg, album-2.jpg and so on. The parts of a PDF, or of a TIFF with several pages,
/// become pages of that file. If you save them in the source's own folder, the original is kept.</para>
/// <para>A print keeps its white border if the scan shows where that ends. Captions on an album's page are in none of the parts. A book is
/// split at the shadow of its binding, or at its spiral.</para>
/// <para>A single sheet that fills the picture comes back as it is, even if it has two columns or a line down its middle. So does a
/// photograph, and any picture in which the parts are in doubt. -Verbose gives each part's corners.</para>
/// </remarks>
/// <example>Cut the prints out of an album's scans, and restore them.
/// <code>Import-Image ./photos | Split-Scan | Optimize-ImageTone | Repair-Image | Export-Image -Destination ./prints</code></example>
/// <example>Make one PDF of a scanned book, with one page for each of the book's.
/// <code>Split-Scan ./photos | Optimize-Scan | Export-Image ./book.pdf -Combine</code></example>
[Cmdlet(VerbsCommon.Split, "Scan", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class SplitScanCommand : ImageFilterCommand
{
    private protected override bool WarmsUp => false;

    private protected override RasterImage Apply(RasterImage image) => ApplyAll(image)[0];

    private protected override IReadOnlyList<RasterImage> ApplyAll(RasterImage image) => ScanSplitter.Split(image, Parallel);
}
