using System.Drawing;

namespace ImageFilters;

/// <summary>Where a page shows its paper, how that is lit, and where it has strokes, cell by cell.</summary>
internal sealed class Paper
{
    /// <summary>In cells. Strokes up to about 6 mm are closed over; bolder ones are figures.</summary>
    public const int StrokeRadius = 3;

    /// <summary>A share of the paper's level.</summary>
    private const double PaleGround = 0.85;

    /// <summary>A stroke's contrast is twice the grain's and this much more, but within these limits.</summary>
    private const float InkMargin = 0.03f, PalestInk = 0.06f, SureInk = 0.25f;

    /// <summary>Two levels of paper meet where the brighter is so many times the darker within a stroke's width.</summary>
    private const float PaperStep = 1.08f;

    /// <summary>A bare cell's mean may lie below the usual by this share of the level, and by half the depth of the grain.</summary>
    private const float BareMargin = 0.02f;

    private readonly ReducedPage page;
    private readonly Map[] closed;

    public Paper(ReducedPage page, ParallelOptions? parallel)
    {
        this.page = page;
        closed = [.. page.Brightest.Select(colour => colour.Closed(StrokeRadius))];
        Map closedGrey = ReducedPage.GreyOf(closed);
        float bright = Math.Max(1, Map.Quantile(closedGrey.SampleIndices(2000), i => closedGrey[i], 0.98));

        // Eroded, so that the cells on a figure's outline do not count as strokes.
        Ground = closedGrey.Eroded(1);
        Contrast = Ground.With(i => Math.Max(0, Ground[i] - page.Darkest[i]) / Math.Max(Ground[i], bright / 2));
        var finder = new PaperFinder(page, closed, Contrast);
        finder.Search(bright, parallel);
        (Cells, Sheet) = (finder.Cells, finder.Sheet);

        Indices = Cells.Indices();
        float grain = Map.Quantile(Indices, i => Contrast[i], 0.15), leastInk = Math.Clamp(2 * grain + InkMargin, PalestInk, SureInk);
        Ink = Cells.Where(i => Contrast[i] > leastInk);
        Map untinted = Cells.Except(PaleBoxes.Find(page, closed, Contrast, Ink.And(Cells)));
        Untinted = untinted.Values.Contains(1) ? untinted : Cells;
        (Bare, Level) = MeasureLevel();
        Grey = ReducedPage.GreyOf(Level);
        Colour = [.. Level.Select(colour => Map.Quantile(Indices, i => colour[i], 0.5))];
    }

    /// <summary>1 on paper, with or without print.</summary>
    public Map Cells { get; }

    public List<int> Indices { get; }

    /// <summary>1 on the paper that belongs to the printed sheet, as a scanner's white lid does not.</summary>
    public Map Sheet { get; }

    /// <summary>1 on the paper outside pale boxes, which is where its own colour shows.</summary>
    public Map Untinted { get; }

    /// <summary>1 on paper with nothing on it.</summary>
    public Map Bare { get; }

    /// <summary>The grey that the strokes in each cell lie on, be it paper or a figure.</summary>
    public Map Ground { get; }

    /// <summary>How much darker than its ground each cell's darkest stroke is, from 0 to 1.</summary>
    public Map Contrast { get; }

    /// <summary>1 where there is a stroke, on paper or not.</summary>
    public Map Ink { get; }

    /// <summary>What bare paper would look like in each cell, for each colour.</summary>
    public Map[] Level { get; }

    public Map Grey { get; }

    /// <summary>The median of <see cref="Level"/>.</summary>
    public float[] Colour { get; }

    public Color Tint => Color.FromArgb((int)Colour[0], (int)Colour[Colour.Length / 2], (int)Colour[^1]);

    /// <summary>The cell's strokes lie on paper or on a pale figure, and not on the bed or a photograph.</summary>
    public bool HasPaleGround(int cell) => Ground[cell] > PaleGround * Grey[cell];

    /// <summary>
    /// The paper's level, inpainted under the figures. Where two levels of paper meet, as at a sheet's edge on a white lid,
    /// a cell between them knows best itself which of them it has.
    /// </summary>
    private Map Bridged(Map level, Map inpainted)
    {
        Map least = level.With(i => Untinted.Has(i) ? level[i] : 255).Eroded(StrokeRadius);
        Map most = level.With(i => Untinted.Has(i) ? level[i] : 0).Dilated(StrokeRadius);
        return level.With(i => most[i] > PaperStep * least[i] ? Math.Clamp(level[i], least[i], most[i]) : inpainted[i]);
    }

    /// <summary>The closed level rides on the peaks of the noise. The mean of the bare cells nearby says by how much.</summary>
    private (Map Bare, Map[] Level) MeasureLevel()
    {
        Map[] inpainted = ShadowEdges.Follow(Array.ConvertAll(closed, colour => colour.Inpainted(Untinted)), Untinted);
        Map[] peaks = [.. closed.Zip(inpainted, (own, light) => Bridged(own, light).Blurred(1))];
        Map[] ratios = [.. peaks.Zip(page.Mean, (peak, mean) => peak.With(i => mean[i] / Math.Max(1, peak[i])))];
        Map least = Cells.With(i => Math.Min(ratios[0][i], ratios[^1][i]));
        float usual = Map.Quantile(Indices, i => least[i], 0.8), leastBare = usual - BareMargin - (1 - usual) / 2;
        Map bare = Cells.Where(i => Untinted.Has(i) && !Ink.Has(i) && least[i] >= leastBare);
        if (!bare.Values.Contains(1))
        {
            return (bare, [.. peaks.Select(peak => peak.With(i => Math.Max(1, peak[i])))]);
        }

        Map[] shares = [.. ratios.Select(ratio => ratio.Inpainted(bare).Blurred(2))];
        return (bare, [.. peaks.Zip(shares, (peak, share) => peak.With(i => Math.Clamp(peak[i] * share[i], 1, 255)))]);
    }
}
