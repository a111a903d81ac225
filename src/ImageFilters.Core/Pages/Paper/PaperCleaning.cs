using System.Drawing;

namespace ImageFilters;

/// <summary>The one pass over a page that covers the scanner's bed with paper and whitens the paper.</summary>
/// <param name="analysis">Of the page.</param>
/// <param name="coversBed">The page is to be cropped.</param>
/// <param name="whitens">The paper is to be white.</param>
/// <param name="colour">What the page will be reduced to.</param>
internal sealed class PaperCleaning(PageAnalysis analysis, bool coversBed, bool whitens, ScanColor colour)
{
    /// <summary>Black and white is decided on evenly lit paper that still has its grain, by which a faint stroke is judged.</summary>
    private readonly bool evensLight = whitens || (colour == ScanColor.BlackAndWhite && !analysis.IsTwoTone);

    /// <summary>The paper's colour afterwards, which fills the corners that straightening uncovers.</summary>
    public Color Background => evensLight || analysis.IsTwoTone ? Color.White : analysis.Paper.Tint;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel)
    {
        if (!coversBed && !evensLight)
        {
            return image;
        }

        // The grain is taken only from paper, so that a figure keeps its palest tones.
        Paper paper = analysis.Paper;
        float grain = evensLight && colour != ScanColor.BlackAndWhite ? Whitening.MeasureGrain(image, analysis.Page, paper) : 0;
        Map nearPaper = paper.Untinted.Dilated(1);
        var kernel = new PaperKernel(image, analysis.Page.CellSide, paper.Level)
        {
            Cover = coversBed ? analysis.Bed : null,
            Grain = evensLight ? nearPaper.With(i => grain * nearPaper[i]) : null,
        };
        return kernel.Apply(evensLight ? 255 / paper.Colour.Average() : 1, parallel);
    }
}
