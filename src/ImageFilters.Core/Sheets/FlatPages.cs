namespace ImageFilters.Sheets;

/// <summary>Tells from a page's analysis that there is no desk around it, which saves most pages the search for a sheet.</summary>
internal static class FlatPages
{
    /// <summary>A scanner's light differs by less than this factor over a page.</summary>
    private const double MostUnevenness = 1.05;

    /// <summary>The share of the picture's border that is paper where the page reaches it, though it may be crooked.</summary>
    private const double LeastPaperOnBorder = 0.4;

    /// <summary>Print that spans this share of the picture leaves no room for a white desk beyond its margins.</summary>
    private const double LeastPrintedArea = 0.55;

    public static bool IsPlainlyFlat(PageAnalysis analysis)
    {
        Paper paper = analysis.Paper;
        float Level(double share) => Map.Quantile(paper.Indices, cell => paper.Grey[cell], share);
        bool isEven = Level(0.95) < MostUnevenness * Level(0.05);
        bool reachesBorder =
            paper.Indices.Count(paper.Cells.IsOnBorder) >= LeastPaperOnBorder * 2 * (paper.Cells.Width + paper.Cells.Height);
        bool statesScan = SheetFinder.StatesScannersDpi(analysis.Image);
        bool PrintFillsPicture() => analysis.BedShare == 0 && PrintedArea(analysis.Print) >= LeastPrintedArea;
        return analysis.IsTwoTone
            || (analysis.IsPage && (reachesBorder ? isEven || statesScan || PrintFillsPicture() : isEven && statesScan));
    }

    /// <summary>The share of the picture within the box around its print, but for a few stray marks.</summary>
    private static double PrintedArea(Map print)
    {
        const double Strays = 0.03;
        List<int> cells = print.Indices();
        float Span(Func<int, float> position) => Map.Quantile(cells, position, 1 - Strays) - Map.Quantile(cells, position, Strays);
        return Span(cell => cell % print.Width) * Span(cell => cell / print.Width) / print.Count;
    }
}
