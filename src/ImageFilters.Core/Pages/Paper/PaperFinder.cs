namespace ImageFilters;

/// <summary>
/// Finds the cells in which a page shows its paper. With the strokes closed over, light changes softly and a figure begins sharply.
/// So the paper is the brightest smooth region that has print on it, with those that continue its level.
/// </summary>
/// <param name="page">The page.</param>
/// <param name="closed">Each colour with the strokes closed over.</param>
/// <param name="contrast">See <see cref="Paper.Contrast"/>.</param>
internal sealed class PaperFinder(ReducedPage page, Map[] closed, Map contrast)
{
    /// <summary>Shares of the paper's level: the deepest shadow, and how dark a region may be that continues the paper.</summary>
    private const float DeepestShadow = 0.18f, SamePaper = 0.965f;

    /// <summary>A contrast that no grain has.</summary>
    private const float SureInk = 0.12f;

    /// <summary>Edges are widened by so many cells, which closes the gaps through which paper would leak into a box.</summary>
    private const int Seal = 1;

    /// <summary>Shares of the picture: a region that could be the paper, a part of the sheet, and one with light of its own.</summary>
    private const double LargeRegion = 0.02, SheetPart = 0.01, OwnLight = 0.05;

    /// <summary>A printed region has this share of all ink, or of its cells inked.</summary>
    private const double LeastPrint = 0.02;

    private readonly Map closedGrey = ReducedPage.GreyOf(closed);

    public Map Cells { get; } = new(contrast.Width, contrast.Height);

    public Map Sheet { get; } = new(contrast.Width, contrast.Height);

    public void Search(float bright, ParallelOptions? parallel)
    {
        Map edges = FigureEdges.Find(closed);
        Map barriers = edges.Where(i => edges.Has(i) || closedGrey[i] <= DeepestShadow * bright).Dilated(Seal);
        List<Component> smooth = barriers.Inverted().Components(eightConnected: false);
        if (ChooseMain(smooth) is not { } main)
        {
            return;
        }

        Add(main, isSheet: true);
        AddPrintedParts(smooth, main, parallel);
        Grow(smooth);
        Cells.Dilated(Seal).Values.CopyTo(Cells.Values);
        Sheet.Dilated(Seal).Values.CopyTo(Sheet.Values);
        LeaveOutSmallFigures();
        LeaveOutTints();
        LeaveOutFigures();
    }

    private Component? ChooseMain(List<Component> smooth)
    {
        Map ink = contrast.With(i => Math.Max(0, contrast[i] - SureInk));
        List<Component> large = smooth.FindAll(region => region.Area >= LargeRegion * ink.Count);
        double allInk = large.Sum(region => region.Sum(ink));
        List<Component> printed = large.FindAll(region => region.Sum(ink) >= LeastPrint * allInk);

        // Of those that are about as bright as the brightest, the largest.
        float BrightnessOf(Component region) => Map.Quantile(region.Indices, i => closedGrey[i], 0.9);
        float brightest = printed.Select(BrightnessOf).DefaultIfEmpty().Max();
        return printed.Where(region => BrightnessOf(region) >= SamePaper * brightest).MaxBy(region => region.Area);
    }

    private void Add(Component region, bool isSheet)
    {
        Cells.Set(region.Indices, 1);
        Sheet.Set(region.Indices, isSheet ? 1 : 0);
    }

    /// <summary>
    /// Adds what a fold or a hard shadow has cut off: a large region of the paper's hue, with print on it.
    /// A shaded box is that too, but the paper goes round it.
    /// </summary>
    private void AddPrintedParts(List<Component> smooth, Component main, ParallelOptions? parallel)
    {
        // A shadow changes the ratio of red to blue by less than this. A few patches of print are a line or two.
        const double SameHue = 0.1, FewestPatches = 3;
        float HueOf(Component region) => Map.Quantile(region.Indices, i => (closed[0][i] + 1) / (closed[^1][i] + 1), 0.5);
        List<Component> large = smooth.FindAll(region => region != main && region.Area > LargeRegion * Cells.Count);
        Map hull = Cells.MaskOf(large.Count > 0 ? main.ConvexHull() : []);
        foreach (Component region in large.Where(region => region.TouchesBorder || region.Mean(hull) < 0.5))
        {
            Map print = Cells.MaskOf(Array.FindAll(region.Indices, i => contrast[i] > SureInk));
            if (TextOrientation.Read(page, print, skew: 0, parallel) is { Share: > 0.5, Patches: > FewestPatches })
            {
                Sheet.Set(region.Indices, 1);
                Cells.Set(region.Indices, Math.Abs(Math.Log(HueOf(region) / HueOf(main))) < SameHue ? 1 : 0);
            }
        }
    }

    /// <summary>Adds the regions that are no darker than the paper around them, such as the cells of a table.</summary>
    private void Grow(List<Component> smooth)
    {
        // An empty region that is brighter by more is the scanner's lid. One smaller than a table's cell is worth no further round.
        const double WhiteLid = 1.06;
        const int Rounds = 3, SmallestCell = 20;
        for (int round = 0, added = 1; round < Rounds && added > 0 && smooth.Exists(region => !Cells.Has(region.Indices[0])); round++)
        {
            Map red = closed[0].Inpainted(Cells), blue = closed.Length == 1 ? red : closed[2].Inpainted(Cells);
            Map near = Cells.Dilated(2 * Paper.StrokeRadius);
            added = 0;
            foreach (Component region in smooth.Where(region => !Cells.Has(region.Indices[0])))
            {
                // A large region has light of its own, so only its rim can be compared. A box is judged by its darker parts.
                int[] rim = region.Area > OwnLight * Cells.Count ? Array.FindAll(region.Indices, near.Has) : [];
                float Ratio(int cell) => Math.Min(closed[0][cell] / red[cell], closed[^1][cell] / blue[cell]);
                bool mayBeBox = region.Breadth > 2 * Paper.StrokeRadius;
                float level = Map.Quantile(rim.Length > 0 ? rim : region.Indices, Ratio, mayBeBox ? 0.25 : 0.5);
                if (level >= SamePaper)
                {
                    bool isPrinted = region.Indices.Count(i => contrast[i] > 2 * SureInk) > LeastPrint * region.Area;
                    Add(region, isSheet: region.Area > SheetPart * Cells.Count && (isPrinted || level < WhiteLid));
                    added += region.Area > SmallestCell ? 1 : 0;
                }
            }
        }
    }

    /// <summary>A small figure with soft outlines is much darker than all around it, as no shadow so small is.</summary>
    private void LeaveOutSmallFigures()
    {
        const float MuchDarker = 0.8f;
        Map around = closedGrey.Closed(2 * Paper.StrokeRadius);
        Cells.Set([.. Cells.Where(i => closedGrey[i] < MuchDarker * around[i]).Indices()], 0);
    }

    /// <summary>A highlighter's strokes have ragged edges and gaps, but not the hue of the paper far around.</summary>
    private void LeaveOutTints()
    {
        const int Far = 20;
        const float LeastTint = 0.1f;
        Map weights = Cells.Blurred(Far);
        for (int colour = 1; colour < closed.Length; colour++)
        {
            Map hue = Cells.With(i => Cells.Has(i) ? (closed[colour][i] + 1) / (closed[0][i] + 1) : 0), sums = hue.Blurred(Far);
            Map tinted = Cells.Where(i => Cells.Has(i) && Math.Abs(hue[i] * weights[i] - sums[i]) > LeastTint * sums[i]);

            // Old paper browns from its edges.
            foreach (Component region in tinted.Dilated(2).Components().Where(region => !region.TouchesBorder))
            {
                Cells.Set(region.Indices, 0);
            }
        }
    }

    /// <summary>
    /// A photograph's pale parts, or a pale box, can run into the paper without an edge. So all within an outline is figure.
    /// </summary>
    private void LeaveOutFigures()
    {
        var sheet = new Component([.. Sheet.Indices()], Sheet);
        Map within = Sheet.MaskOf(sheet.ConvexHull()).Eroded(3);
        foreach (Component figure in Figures.Find(within.Except(Cells)))
        {
            // The outline of the sheet itself holds most of the paper.
            const double LargestFigure = 0.4;
            Cells.Set(figure.Sum(Sheet) < LargestFigure * sheet.Area ? figure.Indices : [], 0);
        }
    }
}
