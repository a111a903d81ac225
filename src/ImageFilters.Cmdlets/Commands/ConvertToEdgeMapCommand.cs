namespace ImageFilters.Cmdlets;

/// <summary>Draws a picture's edges and detail, as the local graph sees them.</summary>
/// <remarks>
/// <para>Each pixel becomes the number of links in its 3x3 window's central component, 0 to 36, scaled to grey. Flat areas are white, and edges dark.</para>
/// </remarks>
/// <example>See what GMS3 and SSLGD take for an edge.
/// <code>ConvertTo-EdgeMap ./photos/coffee.png | Export-Image ./edges.png</code></example>
[Cmdlet(VerbsData.ConvertTo, "EdgeMap", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class ConvertToEdgeMapCommand : ImageFilterCommand
{
    /// <summary>The RGB distance below which two pixels are linked; lower shows fainter edges. The default is 4.59 sigma + 11.16, with Immerkaer's sigma.</summary>
    [Parameter]
    [ValidateRange(0.0, 2000.0)]
    public double? Threshold { get; set; }

    private protected override RasterImage Apply(RasterImage image) => new EdgeMapper { Threshold = Threshold }.Apply(image, Parallel);
}
