namespace ImageFilters;

/// <summary>What lies around the sheet and shows nothing: a scanner's bed or lid, a black border, a plain desk.</summary>
internal static class BedFinder
{
    /// <summary>In cells, with the five of the window: dust, a punched hole and a corner of the sheet are shorter.</summary>
    private const int ShortestDetail = 15;

    /// <summary>The change of level from cell to cell, in the direction where it is least, as a share of the paper's level.</summary>
    private const float LeastDetail = 0.02f;

    /// <summary>The share of the change across a straight edge that its stairs show along it.</summary>
    private const float Staircase = 0.02f;

    /// <summary>
    /// Shares of the paper's level: a band along one side is bed below the first, if its colours differ by under the second.
    /// </summary>
    private const double DarkBed = 0.75, MostTint = 0.15;

    /// <summary>A wedge is longer than this share of the picture's width, and fills less than this share of its box.</summary>
    private const double ShortestWedge = 0.2, WedgeFill = 0.75;

    /// <summary>1 on the bed's cells.</summary>
    public static Map Find(ReducedPage page, Paper paper)
    {
        var bed = new Map(paper.Cells.Width, paper.Cells.Height);
        if (paper.Sheet.Indices() is not { Count: > 0 } sheet)
        {
            return bed;
        }

        Map hull = bed.MaskOf(new Component([.. sheet], bed).ConvexHull()), outside = hull.Inverted();
        List<Component> regions = outside.Components();
        if (regions.Count > 0)
        {
            Map within = outside.Where(i => outside.Has(i) && !outside.IsOnBorder(i)).Eroded(3);
            Map detail = FindDetail(ReducedPage.GreyOf(page.Mean), paper.Colour.Max(), within);
            regions.RemoveAll(region => region.Sum(detail) > 0);
        }

        // A pale or coloured band along one side is the page's own design. A bed is dark, goes round a corner, or shows in wedges.
        bool IsWedge(Component part) => part.Length > ShortestWedge * bed.Width && part.Area < WedgeFill * part.Length * part.Breadth;
        bool surrounds = regions.Exists(region => region.Box.Width > bed.Width / 2 && region.Box.Height > bed.Height / 2)
            || regions.Count(IsWedge) > 1;
        bool IsBed(Component region) =>
            (surrounds && region.Length > ShortestDetail) || IsGrey(region.Indices, page, paper, below: DarkBed);
        foreach (Component region in regions.Where(IsBed))
        {
            bed.Set(region.Indices, 1);
        }

        ThinBorders.AddTo(bed, page, paper);

        // Print that runs up to the sheet's edge hides that edge, and a ragged edge reaches in further than the hull.
        Map print = bed.Where(i => paper.Ink.Has(i) && paper.HasPaleGround(i) && hull.Has(i) && !bed.Has(i)).Dilated(2);
        Map near = bed.Dilated(2);
        bool IsUnderPrint(int cell) => print.Has(cell) && paper.HasPaleGround(cell) && outside.Has(cell);
        bool IsRaggedEdge(int cell) => near.Has(cell) && !paper.Cells.Has(cell) && !print.Has(cell);
        return bed.Where(i => bed.Has(i) ? !IsUnderPrint(i) : IsRaggedEdge(i));
    }

    /// <summary>Cells without a colour of their own, at least a quarter of which are below a share of the paper's level.</summary>
    public static bool IsGrey(IReadOnlyList<int> cells, ReducedPage page, Paper paper, double below)
    {
        float[] colour = [.. page.Mean.Zip(paper.Colour, (mean, level) => Map.Quantile(cells, i => mean[i], 0.25) / level)];
        return colour.Max() < below && colour.Max() - colour.Min() < MostTint;
    }

    /// <summary>
    /// Print and pictures change in every direction, and the edges of a bed or a border in only one:
    /// the smaller eigenvalue of the structure tensor tells them apart.
    /// </summary>
    private static Map FindDetail(Map grey, float level, Map within)
    {
        Map soft = grey.Blurred(1);
        Map across = soft.With(i => (soft[i % soft.Width + 1, i / soft.Width] - soft[i % soft.Width - 1, i / soft.Width]) / level);
        Map down = soft.With(i => (soft[i % soft.Width, i / soft.Width + 1] - soft[i % soft.Width, i / soft.Width - 1]) / level);
        Map Product(Map first, Map second) => soft.With(i => first[i] * second[i] * within[i]).Blurred(2);
        (Map xx, Map xy, Map yy) = (Product(across, across), Product(across, down), Product(down, down));
        Map busy = soft.Where(i =>
        {
            (float mean, float spread) = ((xx[i] + yy[i]) / 2, float.Hypot((xx[i] - yy[i]) / 2, xy[i]));
            return mean - spread > LeastDetail * LeastDetail + Staircase * (mean + spread);
        });
        return busy.KeepComponents(part => part.Length >= ShortestDetail);
    }
}
