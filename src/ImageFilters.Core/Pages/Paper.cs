using System.Drawing;

namespace ImageFilters;

/// <summary>
/// Where a page shows its paper, and how that is lit, cell by cell. With the strokes closed over, light changes softly and a figure
/// begins sharply. So the paper is the brightest smooth region that has print on it, with those that continue its level.
/// </summary>
internal sealed class Paper
{
    /// <summary>In cells. Strokes up to about 6 mm are closed over; bolder ones are figures.</summary>
    public const int StrokeRadius = 3;

    /// <summary>Differences of log level: a step beyond the slope around it, and a change that is too steep for a shadow.</summary>
    private const float LeastStep = 0.025f, SteepestShadow = 0.4f;

    /// <summary>Shares of the paper's level: the deepest shadow, and how dark a region may be that continues the paper.</summary>
    private const float DeepestShadow = 0.18f, SamePaper = 0.96f;

    private readonly ReducedPage page;
    private readonly Map[] closed;
    private readonly Map closedGrey;

    public Paper(ReducedPage page)
    {
        this.page = page;
        closed = [.. page.Brightest.Select(colour => colour.Closed(StrokeRadius))];
        closedGrey = ReducedPage.GreyOf(closed);
        List<int> all = closedGrey.Where(_ => true).Places();
        float bright = Math.Max(1, Map.Quantile(all, i => closedGrey[i], 0.98));

        // Eroded, so that the cells on a figure's outline do not count as strokes.
        Ground = closedGrey.Eroded(1);
        Contrast = Ground.With(i => Math.Max(0, Ground[i] - page.Darkest[i]) / Math.Max(Ground[i], bright / 2));
        Map edges = FindEdges();
        List<Region> smooth = Region.AllOf(edges.Where(i => !edges.Has(i) && closedGrey[i] > DeepestShadow * bright), diagonally: false);
        Cells = new Map(edges.Width, edges.Height);
        Sheet = new Map(edges.Width, edges.Height);
        if (ChooseMain(smooth) is { } main)
        {
            Grow(main, smooth);
            LeaveOutFigures();
        }

        Places = Cells.Places();
        Grain = Map.Quantile(Places, i => Contrast[i], 0.15);
        float leastInk = Math.Clamp(2 * Grain + 0.03f, 0.06f, 0.25f);
        Ink = Cells.Where(i => Contrast[i] > leastInk);
        (Bare, Level) = MeasureLevel();
        Grey = ReducedPage.GreyOf(Level);
        Colour = [.. Level.Select(colour => Map.Quantile(Places, i => colour[i], 0.5))];
    }

    /// <summary>1 on paper, with or without print.</summary>
    public Map Cells { get; }

    public List<int> Places { get; }

    /// <summary>1 on the paper that belongs to the printed sheet, as a scanner's white lid does not.</summary>
    public Map Sheet { get; }

    /// <summary>1 on paper with nothing on it.</summary>
    public Map Bare { get; }

    /// <summary>The grey that the strokes in each cell lie on, be it paper or a figure.</summary>
    public Map Ground { get; }

    /// <summary>How much darker than its ground each cell's darkest stroke is, from 0 to 1.</summary>
    public Map Contrast { get; }

    /// <summary>The <see cref="Contrast"/> of bare paper.</summary>
    public float Grain { get; }

    /// <summary>1 where there is a stroke, on paper or not.</summary>
    public Map Ink { get; }

    /// <summary>What bare paper would look like in each cell, for each colour.</summary>
    public Map[] Level { get; }

    public Map Grey { get; }

    /// <summary>The median of <see cref="Level"/>.</summary>
    public float[] Colour { get; }

    public Color Tint => Color.FromArgb((int)Colour[0], (int)Colour[Colour.Length / 2], (int)Colour[^1]);

    [MethodImpl(HotLoop)]
    private Map FindEdges()
    {
        // The offset keeps the noise of dark cells from making large ratios.
        const float Offset = 20;
        var edges = new Map(closedGrey.Width, closedGrey.Height);
        foreach (Map colour in closed)
        {
            Map log = colour.With(i => MathF.Log(colour[i] + Offset));
            for (int y = 0, i = 0; y < log.Height; y++)
            {
                for (int x = 0; x < log.Width; x++, i++)
                {
                    if (IsEdge(log, x, y, 1, 0) || IsEdge(log, x, y, 0, 1))
                    {
                        edges.Values[i] = 1;
                    }
                }
            }
        }

        return edges;
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsEdge(Map log, int x, int y, int right, int down)
    {
        (float before, float after) = (log[x - right, y - down], log[x + right, y + down]);
        float change = Math.Abs(after - before);
        if (change < LeastStep)
        {
            return false;
        }

        float sign = Math.Sign(after - before);
        float slopeBefore = Math.Max(0, sign * (before - log[x - 3 * right, y - 3 * down]));
        float slopeAfter = Math.Max(0, sign * (log[x + 3 * right, y + 3 * down] - after));
        return change > SteepestShadow || change - slopeBefore - slopeAfter > LeastStep;
    }

    private Region? ChooseMain(List<Region> smooth)
    {
        const float SureInk = 0.12f;
        Map ink = Contrast.With(i => Math.Max(0, Contrast[i] - SureInk));
        List<Region> large = smooth.FindAll(region => region.Area >= 0.02 * ink.Count);
        double allInk = large.Sum(region => region.Sum(ink));
        List<Region> printed = large.FindAll(region => region.Sum(ink) >= 0.02 * allInk);

        // Of those that are about as bright as the brightest, the largest.
        float BrightnessOf(Region region) => Map.Quantile(region.Places, i => closedGrey[i], 0.9);
        float brightest = printed.Select(BrightnessOf).DefaultIfEmpty().Max();
        return printed.Where(region => BrightnessOf(region) >= SamePaper * brightest).MaxBy(region => region.Area);
    }

    /// <summary>Adds the regions that are no darker than the paper around them: the cells of a table, or a part cut off by a band.</summary>
    private void Grow(Region main, List<Region> smooth)
    {
        const int Rounds = 2;
        Cells.Set(main.Places, 1);
        Sheet.Set(main.Places, 1);
        for (int round = 0; round < Rounds && smooth.Exists(region => !Cells.Has(region.Places[0])); round++)
        {
            Map[] expected = [.. closed.Select(colour => colour.Continued(Cells))];
            Map ratio = Cells.With(i => Math.Min(closed[0][i] / expected[0][i], closed[^1][i] / expected[^1][i]));
            Map near = Cells.Dilated(2 * StrokeRadius);
            foreach (Region region in smooth.Where(region => !Cells.Has(region.Places[0])))
            {
                // A large region has light of its own, so only its rim can be compared.
                int[] rim = region.Area > 0.05 * Cells.Count ? Array.FindAll(region.Places, near.Has) : [];
                float level = Map.Quantile(rim.Length > 0 ? rim : region.Places, i => ratio[i], 0.5);
                if (level < SamePaper)
                {
                    continue;
                }

                Cells.Set(region.Places, 1);
                bool isPrinted = region.Places.Count(i => Contrast[i] > 0.25) > 0.02 * region.Area + 10;
                bool isAlike = level < 1.06 && region.Area > 0.01 * Cells.Count;
                Sheet.Set(region.Places, isPrinted || isAlike ? 1 : 0);
            }
        }
    }

    /// <summary>A photograph's pale parts can run into the paper without an edge, so all within a figure's outline is figure.</summary>
    private void LeaveOutFigures()
    {
        const int SmallestSide = 10;
        Map other = Cells.Where(i => !Cells.Has(i)), solid = other.Eroded(2);
        foreach (Region figure in Region.AllOf(other).Where(figure => figure.Breadth >= SmallestSide))
        {
            // A border is hollow, and a shadow's outline is thin.
            int[] hull = figure.Hull();
            bool isCompact = figure.Area > (figure.TouchesBorder ? 0.7 : 0.3) * hull.Length && figure.Sum(solid) > 0.2 * figure.Area;
            if (isCompact && new Region(hull, other).Sum(Sheet) < 0.5 * Sheet.Values.Sum())
            {
                Cells.Set(hull, 0);
            }
        }
    }

    /// <summary>The closed level rides on the peaks of the noise. The mean of the bare cells nearby says by how much.</summary>
    private (Map Bare, Map[] Level) MeasureLevel()
    {
        Map[] peaks = [.. closed.Select(colour => colour.Continued(Cells).Blurred(1))];
        Map[] ratios = [.. peaks.Zip(page.Mean, (peak, mean) => peak.With(i => mean[i] / Math.Max(1, peak[i])))];
        Map least = Cells.With(i => Math.Min(ratios[0][i], ratios[^1][i]));
        float usual = Map.Quantile(Places, i => least[i], 0.8), leastBare = usual - 0.02f - 0.5f * (1 - usual);
        Map bare = Cells.Where(i => Cells.Has(i) && !Ink.Has(i) && least[i] >= leastBare);
        if (!bare.Values.Contains(1))
        {
            return (bare, [.. peaks.Select(peak => peak.With(i => Math.Max(1, peak[i])))]);
        }

        Map[] shares = [.. ratios.Select(ratio => ratio.Continued(bare).Blurred(2))];
        return (bare, [.. peaks.Zip(shares, (peak, share) => peak.With(i => Math.Clamp(peak[i] * share[i], 1, 255)))]);
    }
}
