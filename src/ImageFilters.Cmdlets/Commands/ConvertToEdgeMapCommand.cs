namespace ImageFilters.Cmdlets;

/// <summary>Draws a picture's edges, dark on white.</summary>
/// <remarks>
/// <para>By default it shows where GMS3 and SSLGD see edges and detail, in greys. For thin black outlines, use -Method Canny. The result is in memory:
/// pipe it to Export-Image to save it.</para>
/// <para>In the default map each pixel is the number of links in its 3x3 window's central component, 0 to 36, scaled to grey.</para>
/// </remarks>
/// <example>See what GMS3 and SSLGD take for an edge.
/// <code>ConvertTo-EdgeMap ./photos/coffee.png | Export-Image ./edges.png</code></example>
/// <example>Draw outlines.
/// <code>ConvertTo-EdgeMap ./photos/coffee.png -Method Canny | Export-Image ./outlines.png</code></example>
[Cmdlet(VerbsData.ConvertTo, "EdgeMap", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class ConvertToEdgeMapCommand : ImageFilterCommand
{
    /// <summary>LinkCount is the default. Canny, after Canny 1986, draws lines one pixel wide and chooses its own thresholds.
    /// Fuzzy, after the detector that the SSLGD paper takes for its truth, draws each step's strength in greys.</summary>
    [Parameter]
    public EdgeMethod Method { get; set; }

    /// <summary>For LinkCount, the RGB distance below which two pixels are linked; lower shows fainter edges. The default is 4.59 sigma + 11.16, with Immerkaer's sigma.</summary>
    [Parameter]
    [ValidateRange(0.0, 2000.0)]
    [Number]
    public double? Threshold { get; set; }

    private EdgeMapper Mapper => new() { Method = Method, Threshold = Threshold };

    private protected override string? Conflict => Mapper.Conflict;

    private protected override RasterImage Apply(RasterImage image) => Mapper.Apply(image, Parallel);
}
