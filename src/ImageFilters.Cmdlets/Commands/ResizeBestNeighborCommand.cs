namespace ImageFilters.Cmdlets;

/// <summary>Enlarges pictures by a whole factor, keeping their edges crisp (the Best Neighbor Filter).</summary>
/// <remarks>
/// <para>By default it doubles the width and the height, quickly and a little more sharply than Set-ImageSize.
/// It changes no file: pipe the result to Export-Image to save it.</para>
/// <para>For the sharpest photographs and print, add -Interpolation Learned, which is much slower. For drawings and pixel art, add -Beta 1:
/// the result then holds only the colours of the original.</para>
/// <para>It first makes a smooth enlargement, which is called interpolation. Then it pulls each new pixel towards the nearby original pixel
/// that is most like it, its best neighbour. The DPI is scaled too, so the picture prints as large as before.</para>
/// </remarks>
/// <example>Denoise, sharpen and triple a folder.
/// <code>Import-Image ./photos | Invoke-GMS3Filter | Invoke-GlasSharpen | Resize-BestNeighbor -Factor 3 | Export-Image -Destination ./out</code></example>
/// <example>Enlarge without adding a colour.
/// <code>Resize-BestNeighbor ./photos/coffee.png -Factor 4 -Beta 1 | Export-Image ./coffee-x4.png</code></example>
[Cmdlet(VerbsCommon.Resize, "BestNeighbor", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class ResizeBestNeighborCommand : ImageFilterCommand
{
    /// <summary>How many times wider and higher the result is. The default is 2.</summary>
    [Parameter]
    [ValidateRange(2, 8)]
    [Number(Whole = true, Advice = "For other factors, use Set-ImageSize -Scale.")]
    public int Factor { get; set; } = 2;

    /// <summary>How hard the edges become: 0 leaves the smooth enlargement, and 1 uses only the colours of the original. The default is
    /// 0.2, and 0 with -Interpolation Learned.</summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [Number]
    public double? Beta { get; set; }

    /// <summary>The width of the square in which the best neighbour is sought, in pixels of the result. It must be odd. The default is
    /// the first odd number above the factor.</summary>
    [Parameter]
    [ValidateRange(1, 33)]
    [Number(Whole = true)]
    public int? WindowSize { get; set; }

    /// <summary>Center, the default, aligns the result as other programs do. Corner, which the filter's paper uses, keeps the original
    /// pixels among the new ones, and shifts the picture slightly up and left.</summary>
    [Parameter]
    public PixelGrid? Grid { get; set; }

    /// <summary>How the smooth enlargement is made. SharpSinc, the default, is the sharpest of the fast methods; Lanczos, Bicubic and
    /// Bilinear are ever softer. Pchip is soft too, but draws no faint line along a hard edge; it is the paper's choice, and the default
    /// with -Grid Corner. Learned, a trained network for factors 2 to 4, is the best on photographs and print. Nedi, INedi and Icbi keep
    /// slanted edges smooth, at factors 2, 4 and 8 on the Corner grid.</summary>
    [Parameter]
    public Interpolation? Interpolation { get; set; }

    /// <summary>The largest result to make, in millions of pixels. The default is 250, or the limit that you gave to
    /// Import-Image.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    [Number]
    public double? MaxMegapixels { get; set; }

    private BestNeighborResizer Resizer => new()
    {
        Factor = Factor,
        Beta = Beta,
        WindowSize = WindowSize,
        Grid = Grid,
        Interpolation = Interpolation,
        MaxMegapixels = MaxMegapixels,
    };

    private protected override string? Conflict => Resizer.Conflict;

    private protected override RasterImage Apply(RasterImage image) => Resizer.Apply(image, Parallel);
}
