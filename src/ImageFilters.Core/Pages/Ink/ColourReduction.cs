namespace ImageFilters;

/// <summary>Makes a picture grey or black and white. Each method also gives what it was reduced to, which is Keep if it stayed.</summary>
internal static class ColourReduction
{
    /// <summary>In pixels, and as a share of the picture: with less, there is no paper to measure.</summary>
    private const double SmallestSide = 64, LeastPaper = 0.5;

    /// <summary>For a page that has been cleaned and straightened since its analysis.</summary>
    public static (RasterImage, ScanColor) OfPage(RasterImage page, ScanColor colour, PageAnalysis analysis, ParallelOptions? parallel)
    {
        page = TwoTonePages.Finish(page, analysis, parallel);
        int side = analysis.Page.CellSide;
        ScanColor wanted = colour == ScanColor.Auto ? ColourNeed.Of(page, side, parallel) : colour;
        (RasterImage result, ScanColor made) = Reduce(page, wanted, () => StrokeEdges.Measure(analysis), parallel);
        bool isSpoilt = colour == ScanColor.Auto && made == ScanColor.BlackAndWhite
            && !BilevelCheck.KeepsEveryMark(page, result, side, parallel);
        return isSpoilt ? Reduce(page, ScanColor.Gray, () => StrokeEdges.Usual, parallel) : (result, made);
    }

    /// <summary>
    /// What is to be black and white is most likely writing that was not recognised, so its paper is evened if it has any.
    /// </summary>
    public static (RasterImage, ScanColor) OfPhotograph(RasterImage image, ScanColor colour, ParallelOptions? parallel)
    {
        if (colour == ScanColor.BlackAndWhite && Math.Min(image.Width, image.Height) >= SmallestSide
            && new PageAnalysis(image, parallel) is { IsTwoTone: false } analysis && analysis.Paper.Cells.Values.Average() > LeastPaper)
        {
            RasterImage even = new PaperCleaning(analysis, coversBed: false, whitens: false, colour).Apply(image, parallel);
            return Reduce(even, colour, () => StrokeEdges.Measure(analysis), parallel);
        }

        return Reduce(image, colour == ScanColor.Auto ? ScanColor.Keep : colour, () => StrokeEdges.Usual, parallel);
    }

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
