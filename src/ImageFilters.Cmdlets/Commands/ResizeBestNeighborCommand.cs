namespace ImageFilters.Cmdlets;

/// <summary>Enlarges pictures by a whole factor, keeping their edges crisp (the Best Neighbor Filter).</summary>
/// <remarks>
/// <para>By default it doubles the width and the height. For photographs and print, try -Interpolation Learned. For drawings and pixel art raise -Beta:
/// at 1 the result holds only the source's colours. The DPI is scaled too, so the printed size stays. The result is in memory: pipe it to Export-Image to
/// save it.</para>
/// <para>It interpolates, and then pulls each new pixel towards the nearby source pixel that is most like it.</para>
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

    /// <summary>The pull towards the best neighbour; 0 is the interpolation alone. The default is 0.2, and 0 with Learned.</summary>
    [Parameter]
    [ValidateRange(0.0, 1.0)]
    [Number]
    public double? Beta { get; set; }

    /// <summary>The odd width, in output pixels, of the window that is searched. The default is the first odd number above the factor.</summary>
    [Parameter]
    [ValidateRange(1, 33)]
    [Number(Whole = true)]
    public int? WindowSize { get; set; }

    /// <summary>Center, the default, aligns the result as other tools do. Corner is the paper's grid, which copies the source's pixels and shifts the picture up and left.</summary>
    [Parameter]
    public PixelGrid? Grid { get; set; }

    /// <summary>Pchip, the default, never overshoots. Lanczos is sharper, and rings slightly. Learned, a trained network for factors 2 to 4, is the best on photographs and print, and the slowest. Nedi, INedi and Icbi follow edges, at factors 2, 4 and 8 on the Corner grid.</summary>
    [Parameter]
    public Interpolation Interpolation { get; set; }

    /// <summary>The largest result. By default it is the limit that the picture was imported under, 250 unless raised.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    [Number]
    public double? MaxMegapixels { get; set; }

    private BestNeighborResizer Resizer => new() { Factor = Factor, Beta = Beta, WindowSize = WindowSize, Grid = Grid, Interpolation = Interpolation, MaxMegapixels = MaxMegapixels };

    private protected override string? Conflict => Resizer.Conflict;

    private protected override RasterImage Apply(RasterImage image) => Resizer.Apply(image, Parallel);
}
