namespace ImageFilters;

/// <summary>Whether a page's paper needs whitening, and how much of its grain goes with the tint.</summary>
internal static class Whitening
{
    /// <summary>Paper of this level looks white, and the darkest twentieth may be a little below it.</summary>
    private const float White = 251, NearlyWhite = 243;

    /// <summary>Shares of the paper's level. The faintest pencil is darker than the second.</summary>
    private const float LeastGrain = 0.012f, MostGrain = 0.06f;

    public static bool IsNeeded(Paper paper) =>
        paper.Colour.Min() < White || Map.Quantile(paper.Indices, i => paper.Grey[i], 0.05) < NearlyWhite;

    /// <summary>How far below the paper's level its own pixels lie, but for the last few in a hundred, as a share of that level.</summary>
    public static float MeasureGrain(RasterImage image, ReducedPage page, Paper paper)
    {
        float Depth(int cell)
        {
            int x = Math.Min(cell % paper.Bare.Width * page.CellSide + cell % page.CellSide, image.Width - 1);
            int y = Math.Min(cell / paper.Bare.Width * page.CellSide + page.CellSide / 2, image.Height - 1);
            float LevelOf(int colour) => 255f * image.SampleAt((y * image.Width + x) * image.Channels + colour) / image.Layout.MaxSample;
            return 1 - Enumerable.Range(0, paper.Level.Length).Min(colour => LevelOf(colour) / paper.Level[colour][cell]);
        }

        return Math.Clamp(Map.Quantile(paper.Bare.Indices(), Depth, 0.96), LeastGrain, MostGrain);
    }
}
