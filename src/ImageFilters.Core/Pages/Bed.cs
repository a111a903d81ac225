namespace ImageFilters;

/// <summary>What lies around the sheet and shows nothing: a scanner's bed or lid, a black border, a plain desk.</summary>
internal static class Bed
{
    /// <summary>In cells, with the five of the window: dust, a punched hole and a corner of the sheet are shorter.</summary>
    private const int ShortestDetail = 15;

    /// <summary>The change of level from cell to cell, in the direction where it is least, as a share of the paper's level.</summary>
    private const float LeastDetail = 0.02f;

    /// <summary>1 on the bed's cells.</summary>
    public static Map Find(ReducedPage page, Paper paper)
    {
        var bed = new Map(paper.Cells.Width, paper.Cells.Height);
        if (paper.Sheet.Places() is not { Count: > 0 } sheet)
        {
            return bed;
        }

        Map outside = bed.Where(_ => true);
        outside.Set(new Region([.. sheet], bed).Hull(), 0);
        if (!outside.Values.Contains(1))
        {
            return bed;
        }

        Map grey = ReducedPage.GreyOf(page.Mean), farOutside = outside.Eroded(3);
        Map detail = FindDetail(grey, paper.Colour.Max(), farOutside);
        foreach (Region region in Region.AllOf(outside).Where(region => region.Sum(detail) == 0 && LooksLikeBed(region, page, paper)))
        {
            bed.Set(region.Places, 1);
        }

        // Print that runs up to the sheet's edge hides that edge.
        Map print = bed.Where(i => paper.Ink.Has(i) && paper.Ground[i] > 0.85 * paper.Grey[i] && !outside.Has(i)).Dilated(2);
        return bed.Where(i => bed.Has(i) && !(print.Has(i) && paper.Ground[i] > 0.85 * paper.Grey[i]));
    }

    /// <summary>A pale or coloured band along one side is the page's own design. A bed is dark, or goes round a corner.</summary>
    private static bool LooksLikeBed(Region region, ReducedPage page, Paper paper)
    {
        Map cells = paper.Cells;
        bool surrounds = region.Box.Width > 0.9 * cells.Width && region.Box.Height > 0.9 * cells.Height;
        float[] colour = [.. page.Mean.Select(mean => Map.Quantile(region.Places, i => mean[i], 0.25))];
        float level = paper.Colour.Max();
        return surrounds || (colour.Max() < 0.7 * level && colour.Max() - colour.Min() < 0.12 * level);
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
            return mean - spread > LeastDetail * LeastDetail + 0.02f * (mean + spread);
        });
        var detail = new Map(soft.Width, soft.Height);
        foreach (Region region in Region.AllOf(busy).Where(region => region.Length >= ShortestDetail))
        {
            detail.Set(region.Places, 1);
        }

        return detail;
    }
}
