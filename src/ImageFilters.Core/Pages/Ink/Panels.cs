using System.Drawing;

namespace ImageFilters;

/// <summary>
/// Keeps the print on coloured boxes legible in black and white. A panel is a flat area with marks on it, and gets a threshold of its
/// own, halfway between the two. So it turns white behind dark print, and black behind light print.
/// </summary>
internal sealed unsafe class Panels : ITileKernel
{
    /// <summary>In levels: the most that noise spreads within a flat cell, and between the means of flat neighbours.</summary>
    private const float FlatWithin = 24, FlatBetween = 10;

    /// <summary>In levels: a stain or a part of a photograph varies by more.</summary>
    private const float FlatOverall = 14;

    /// <summary>
    /// In levels. Print in white cannot be read on a lighter panel, and dark print on one above the second needs no help.
    /// </summary>
    private const float Lightest = 230, LightestForDarkPrint = 150;

    /// <summary>In levels: a marked cell's mean differs from the panel's by the first, and its strokes by the second.</summary>
    private const float LeastShift = 6, LeastContrast = 22;

    /// <summary>
    /// In cells: the least flat area, the least marked one (a short word), and the gaps that letters leave in the former.
    /// </summary>
    private const int SmallestArea = 40, FewestMarked = 12, LetterRadius = 6;

    /// <summary>In cells. The flat part ends so far short of the panel's edge.</summary>
    private const int Rim = 2;

    private readonly RasterImage image;
    private readonly ReducedPage page;
    private readonly byte[] samples;
    private readonly Map mean;

    /// <summary>1 on the cells with no edge within them.</summary>
    private readonly Map even;

    /// <summary>The level below which a pixel is black, for each cell; or 0 where the cell stays as it is.</summary>
    private readonly Map thresholds;

    private Panels(RasterImage image, ReducedPage page, byte[] samples)
    {
        (this.image, this.page, this.samples) = (image, page, samples);
        mean = ReducedPage.GreyOf(page.Mean);
        Map brightest = ReducedPage.GreyOf(page.Brightest);
        even = mean.Where(i => brightest[i] - page.Darkest[i] < FlatWithin);
        thresholds = mean.MaskOf([]);
    }

    public TileShape Shape => new(256, 64, 0);

    /// <summary>Overwrites the panels in the black-and-white <paramref name="samples"/> of an evenly lit picture.</summary>
    public static void Redraw(RasterImage image, ReducedPage page, byte[] samples, ParallelOptions? parallel)
    {
        var panels = new Panels(image, page, samples);
        panels.FindAll();
        if (panels.thresholds.Values.AsSpan().ContainsAnyExcept(0))
        {
            TileDriver.Run(image.Width, image.Height, panels, parallel);
        }
    }

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        float* grey = Luma.Of<V>(tile, tile.ReadOnWhite<V>(image));
        for (int y = 0; y < tile.Height; y++)
        {
            Span<float> cells = thresholds.Row((tile.Top + y) / page.CellSide);
            for (int x = 0; x < tile.Width; x++)
            {
                if (cells[(tile.Left + x) / page.CellSide] is > 0 and float threshold)
                {
                    samples[(tile.Top + y) * image.Width + tile.Left + x] = grey[tile.Offset(x, y)] < threshold ? (byte)0 : byte.MaxValue;
                }
            }
        }
    }

    private void FindAll()
    {
        Map most = mean.With(i => even.Has(i) ? mean[i] : 0).Dilated(1), least = mean.With(i => even.Has(i) ? mean[i] : 255).Eroded(1);
        Map flat = mean.Where(i => even.Has(i) && most[i] - least[i] < FlatBetween);
        float Spread(Component part) => Map.Quantile(part.Indices, i => mean[i], 0.9) - Map.Quantile(part.Indices, i => mean[i], 0.1);
        List<Component> grounds = flat.Where(i => flat.Has(i) && mean[i] < Lightest).Components()
            .FindAll(part => part.Area >= SmallestArea && Spread(part) < FlatOverall);
        if (grounds.Count > 0)
        {
            // A form's white fields lie in its shading like letters, but are longer than any.
            Map fields = even.Where(i => even.Has(i) && mean[i] >= Lightest).KeepComponents(part => part.Length > 2 * LetterRadius);
            Map nearFields = fields.Dilated(Rim + 1);
            grounds.ForEach(ground => Add(ground, nearFields));
        }
    }

    private void Add(Component ground, Map nearFields)
    {
        // The morphology is done in a window around the panel, so that many panels cost no more than one large one.
        var window = Rectangle.Inflate(ground.Box, LetterRadius + 1, LetterRadius + 1);
        var empty = new Map(window.Width, window.Height);
        int ToWindow(int cell) => (cell / mean.Width - window.Top) * window.Width + cell % mean.Width - window.Left;
        int ToPage(int index) => Math.Clamp(window.Top + index / window.Width, 0, mean.Height - 1) * mean.Width
            + Math.Clamp(window.Left + index % window.Width, 0, mean.Width - 1);

        float level = Map.Quantile(ground.Indices, i => mean[i], 0.5);
        Map area = empty.MaskOf(Array.ConvertAll(ground.Indices, ToWindow)).Closed(LetterRadius);
        Map marked = area.Where(i => area.Has(i) && !even.Has(ToPage(i)));
        Map dark = empty.Where(i => marked.Has(i) && mean[ToPage(i)] < level - LeastShift);
        Map light = empty.Where(i => marked.Has(i) && mean[ToPage(i)] > level + LeastShift && !nearFields.Has(ToPage(i)));
        float darkThreshold = ThresholdOf(dark.Indices().ConvertAll(ToPage), level, share: 0.1);
        float lightThreshold = ThresholdOf(light.Indices().ConvertAll(ToPage), level, share: 0.9);

        // With print of both kinds, the panel is black only around the light print.
        Map whole = area.Dilated(Rim);
        Map black = darkThreshold > 0 ? light.Closed(Paper.StrokeRadius).Dilated(Rim).Except(dark.Dilated(1)) : whole;
        foreach (int index in whole.Indices())
        {
            float threshold = lightThreshold > 0 && black.Has(index) ? lightThreshold : level < LightestForDarkPrint ? darkThreshold : 0;
            if (area.Has(index) || !thresholds.Has(ToPage(index)))
            {
                thresholds.Values[ToPage(index)] = threshold;
            }
        }
    }

    /// <summary>Halfway from a panel's level to a quantile of the marked cells' pixels, or 0 if those cells hold no print.</summary>
    private float ThresholdOf(List<int> cells, float level, double share)
    {
        int side = page.GreyPerCell;
        float PixelAt(int rank)
        {
            (int cell, int pixel) = (cells[rank / (side * side)], rank % (side * side));
            return page.Grey[cell % mean.Width * side + pixel % side, cell / mean.Width * side + pixel / side];
        }

        float print = Map.Quantile([.. Enumerable.Range(0, cells.Count * side * side)], PixelAt, share);
        return cells.Count >= FewestMarked && Math.Abs(print - level) >= LeastContrast ? (level + print) / 2 : 0;
    }
}
