namespace ImageFilters;

/// <summary>Makes a picture grey or black and white. Each method also gives what it was reduced to, which is Keep if it stayed.</summary>
internal static class ColourReduction
{
    /// <summary>For a page that has been cleaned and straightened since its analysis.</summary>
    public static (RasterImage, ScanColor) OfPage(RasterImage page, ScanColor colour, PageAnalysis analysis, ParallelOptions? parallel)
    {
        ScanColor wanted = colour == ScanColor.Auto ? ColourNeed.Of(page, analysis.Page.CellSide, parallel) : colour;
        return Reduce(page, wanted, () => StrokeEdges.Measure(analysis), parallel);
    }

    public static (RasterImage, ScanColor) OfPhotograph(RasterImage image, ScanColor colour, ParallelOptions? parallel) =>
        Reduce(image, colour == ScanColor.Auto ? ScanColor.Keep : colour, () => StrokeEdges.Usual, parallel);

    private static (RasterImage, ScanColor) Reduce(RasterImage image, ScanColor colour, Func<StrokeEdges> edges, ParallelOptions? parallel)
    {
        if (colour == ScanColor.Keep || (image.Metadata.Encoding?.BitDepth == 1 && image.IsBlackAndWhite()))
        {
            return (image, ScanColor.Keep);
        }

        if (colour == ScanColor.Gray)
        {
            return image.Layout.Colours == 1 ? (image, ScanColor.Keep) : (GreyKernel.Apply(image, parallel), colour);
        }

        RasterImage result = image.Channels == 1 && image.IsBlackAndWhite() ? image : Binarizer.Apply(image, edges(), parallel);
        return (result.WithFacts(result.Facts.Retoned(1) with { IsBilevel = true }), colour);
    }
}
