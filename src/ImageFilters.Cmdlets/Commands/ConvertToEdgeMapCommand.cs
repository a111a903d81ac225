namespace ImageFilters.Cmdlets;

/// <summary>Draws a picture's edges, dark on white.</summary>
/// <remarks>
/// <para>By default plain areas come out white, and edges and fine detail in shades of grey. That shows where Invoke-GMS3Filter and
/// Invoke-SSLGDFilter see edges. For thin black outlines, use -Method Canny. It changes no file: pipe the result to Export-Image to save
/// it.</para>
/// </remarks>
/// <example>Draw outlines.
/// <code>ConvertTo-EdgeMap ./photos/coffee.png -Method Canny | Export-Image ./outlines.png</code></example>
/// <example>See what Invoke-GMS3Filter takes for an edge.
/// <code>ConvertTo-EdgeMap ./photos/coffee.png | Export-Image ./edges.png</code></example>
[Cmdlet(VerbsData.ConvertTo, "EdgeMap", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class ConvertToEdgeMapCommand : ImageFilterCommand
{
    /// <summary>LinkCount, the default, draws a pixel the darker, the fewer of the pixels around it are alike. Canny draws black lines
    /// one pixel wide. Fuzzy draws each edge the darker, the stronger it is.</summary>
    [Parameter]
    public EdgeMethod Method { get; set; }

    /// <summary>For LinkCount only. The difference in colour from which two pixels count as an edge; black and white differ by 442. By
    /// default it is 11 for a clean picture, and grows with the noise. A lower value shows fainter edges.</summary>
    [Parameter]
    [ValidateRange(0.0, 2000.0)]
    [Number]
    public double? Threshold { get; set; }

    private EdgeMapper Mapper => new() { Method = Method, Threshold = Threshold };

    private protected override string? Conflict => Mapper.Conflict;

    private protected override RasterImage Apply(RasterImage image) => Mapper.Apply(image, Parallel);
}
