namespace ImageFilters;

public enum EdgeMethod
{
    /// <summary>The number of links in each pixel's component of the local graph, 0 to 36, as grey.</summary>
    LinkCount,

    /// <summary>Black lines one pixel wide, after Canny 1986.</summary>
    Canny,

    /// <summary>The steps to the next pixels, through two fuzzy rules.</summary>
    Fuzzy,
}

/// <summary>Draws a picture in grey: light where it is flat, and dark on its edges.</summary>
public sealed record EdgeMapper
{
    public EdgeMethod Method { get; init; }

    /// <summary>
    /// For LinkCount: the RGB distance below which two pixels are linked, from 0 to 2000; by default 4.59 sigma + 11.16, with Immerkaer's
    /// sigma.
    /// </summary>
    public double? Threshold { get; init; }

    /// <summary>Why these values do not go together; null if they do.</summary>
    internal string? Conflict =>
        Threshold is not null && Method != EdgeMethod.LinkCount ? $"Threshold does not apply to {Method}, only to LinkCount." : null;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Threshold, 0, 2000);
        Require.NoConflict(Conflict);
        RasterImage visible = HiddenColour.Fill(image, parallel);
        double? threshold = Method == EdgeMethod.LinkCount
            ? Threshold ?? NoiseEstimate.Measure(image, NoiseMethod.Immerkaer, parallel).Threshold
            : null;
        EdgeKernel kernel = Method switch
        {
            EdgeMethod.Canny => CannyKernel.For(visible, parallel),
            EdgeMethod.Fuzzy => new FuzzyEdgeKernel(visible),
            _ => new LinkCountKernel(visible, threshold.GetValueOrDefault()),
        };
        TileDriver.Run(image.Width, image.Height, kernel, parallel);

        // Edges are not colours, so no profile describes them.
        EdgeMethod? method = Method == EdgeMethod.LinkCount ? null : Method;
        var words = new StepWords("edges drawn", $"Replaced it with a map of its edges.");
        return image.WithSamples(kernel.Writer.Layout, kernel.Writer.Samples).WithMetadata(image.Metadata with { IccProfile = null })
            .After(new ImageStep("ConvertTo-EdgeMap", words, ("Method", method), ("Threshold", threshold)));
    }
}
