namespace ImageFilters;

/// <summary>
/// Finds printed areas that are too pale for <see cref="FigureEdges"/>, such as a tinted box or chart paper's fine grid.
/// Light and stains change the paper softly or along an open edge. Print is darker on the inside of a sharp, closed outline.
/// </summary>
internal static class PaleBoxes
{
    /// <summary>The least step, as a share of the level: two levels in 255, and so many times the median change on the page.</summary>
    private const float LeastStep = 0.008f, LeastSignal = 4;

    /// <summary>In cells: half the width of a step, and the spacing of the three samples along it that average the noise out.</summary>
    private const int Reach = 2, Along = 3;

    /// <summary>In cells, with the width of the outline. What is narrower has been closed over like a stroke.</summary>
    private const int SmallestSide = 10;

    /// <summary>The share of the outline that must show a step, and of the steps that must be darker on the inside.</summary>
    private const double LeastClosure = 0.75, LeastInward = 0.8;

    /// <summary>Sheets on a white lid have such outlines too, but then less than this share of the words lies outside them.</summary>
    private const double LeastInkOutside = 0.05;

    /// <summary>A grid's lines meet this share of its cells, and are paler than writing in coloured ink.</summary>
    private const double GridInkShare = 0.25, GridContrast = 0.35;

    /// <summary>The mask of the boxes and grids.</summary>
    /// <param name="page">The page.</param>
    /// <param name="closed">Each colour with the strokes closed over.</param>
    /// <param name="contrast">See <see cref="Paper.Contrast"/>.</param>
    /// <param name="ink">1 where there are strokes on paper.</param>
    public static Map Find(ReducedPage page, Map[] closed, Map contrast, Map ink)
    {
        Map MaskOf(IEnumerable<Component> parts) => ink.MaskOf([.. parts.SelectMany(part => part.Indices)]);

        // Closing takes a grid's lines away, so a grid is sought in the hue of the cells' means.
        Map[] hues = [.. page.Mean.Skip(1).Select(colour => colour.With(i => (colour[i] + 1) / (page.Mean[0][i] + 1)))];
        bool IsGrid(Component area) =>
            area.Mean(ink) > GridInkShare && Map.Quantile(Array.FindAll(area.Indices, ink.Has), i => contrast[i], 0.7) < GridContrast;
        Map grids = MaskOf(FindOutlined(hues, mustBeDarker: false).Where(IsGrid));

        Map boxes = MaskOf(FindOutlined(closed, mustBeDarker: true)), words = ink.Except(grids);
        bool hasWordsOutside = words.Except(boxes.Dilated(Along)).Values.Sum() > LeastInkOutside * words.Values.Sum();
        return hasWordsOutside ? boxes.Or(grids) : grids;
    }

    /// <summary>The convex hulls of the outlines that the steps in any of the maps close.</summary>
    private static IEnumerable<Component> FindOutlined(Map[] maps, bool mustBeDarker)
    {
        var darkSides = new Dictionary<int, int>();
        foreach (Map soft in maps.Select(map => map.Blurred(1)))
        {
            AddSteps(soft, right: 1, down: 0, darkSides);
            AddSteps(soft, right: 0, down: 1, darkSides);
        }

        if (darkSides.Count == 0)
        {
            yield break;
        }

        Map steps = maps[0].MaskOf([.. darkSides.Keys]).KeepComponents(part => part.Length >= SmallestSide), near = steps.Dilated(1);
        foreach (Component joined in near.Components().Where(part => part.Breadth >= SmallestSide + 2))
        {
            int[] edge = Array.FindAll(joined.Indices, steps.Has);
            var hull = new Component(new Component(edge, steps).ConvexHull(), steps);
            int[] outline = hull.Outline();
            bool isDarker = edge.Count(cell => Array.BinarySearch(hull.Indices, darkSides[cell]) >= 0) > LeastInward * edge.Length;
            if (outline.Count(near.Has) > LeastClosure * outline.Length && (isDarker || !mustBeDarker))
            {
                yield return hull;
            }
        }
    }

    /// <summary>
    /// Adds the cells where the level steps in one direction by more than it slopes, each with a cell on the darker side.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void AddSteps(Map soft, int right, int down, Dictionary<int, int> darkSides)
    {
        const int Margin = 3 * Reach;
        int width = soft.Width, across = Reach * (down * width + right), along = Along * (right * width + down);
        float[] values = soft.Values;
        float LevelAt(int cell) => values[cell - along] + values[cell] + values[cell + along];
        bool IsInside(int cell) => cell % width >= Margin && cell % width < width - Margin
            && cell / width >= Margin && cell / width < soft.Height - Margin;
        float ChangeAt(int cell) => Math.Abs(LevelAt(cell + across) - LevelAt(cell - across)) / Math.Max(LevelAt(cell), 1e-3f);
        float usual = Map.Quantile(Array.FindAll(soft.SampleIndices(500), IsInside), ChangeAt, 0.5);
        float share = Math.Max(LeastStep, LeastSignal * usual);
        for (int y = Margin; y < soft.Height - Margin; y++)
        {
            for (int cell = y * width + Margin; cell < (y + 1) * width - Margin; cell++)
            {
                (float before, float after) = (LevelAt(cell - across), LevelAt(cell + across));
                (float change, float least) = (Math.Abs(after - before), share * (before + after) / 2);
                if (change <= least)
                {
                    continue;
                }

                int sign = Math.Sign(after - before);
                float slopes = Math.Max(0, sign * (before - LevelAt(cell - 3 * across)))
                    + Math.Max(0, sign * (LevelAt(cell + 3 * across) - after));
                if (change - slopes > least)
                {
                    darkSides[cell] = cell - 2 * sign * across;
                }
            }
        }
    }
}
