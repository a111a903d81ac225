namespace ImageFilters;

/// <summary>
/// Whether black and white still shows every mark of a whitened page. In each word-sized window, the darkness of the two pictures
/// must correlate. It does not where a mark is lost, or where strokes are so thin that their shape lies in their greys.
/// </summary>
internal sealed unsafe class BilevelCheck : ITileKernel
{
    /// <summary>Squared correlations: a little under that of ordinary print at 150 DPI, and that of print without any greys.</summary>
    private const float LeastFit = 0.75f, LeastFitIfSmall = 0.98f;

    /// <summary>Runs of black for each pixel, both ways. Print with more is so small that programs misread it without its greys.</summary>
    private const float MostRuns = 0.064f;

    /// <summary>In pixels: a window must span a line of small print and the gap below it.</summary>
    private const int SmallestCell = 4;

    /// <summary>In cells: a window's radius, and how many windows must fail together to be more than a speck.</summary>
    private const int Radius = 3, LeastFailures = 60;

    /// <summary>A window's mean squared darkness, from 0 to 1, that one pale word gives. Grain gives less.</summary>
    private const float LeastInk = 0.002f;

    private readonly RasterImage page, bilevel;
    private readonly int side;

    /// <summary>For each cell, the sums of the page's squared darkness, of the result's, and of their product.</summary>
    private readonly Map pageSquares, bilevelSquares, products;

    /// <summary>For each cell, how many runs of black begin in its rows, and in its columns.</summary>
    private readonly Map runsAcross, runsDown;

    private BilevelCheck(RasterImage page, RasterImage bilevel, int side)
    {
        (this.page, this.bilevel, this.side) = (page, bilevel, side);
        pageSquares = new Map(TileShape.Parts(page.Width, side), TileShape.Parts(page.Height, side));
        (bilevelSquares, products) = (pageSquares.MaskOf([]), pageSquares.MaskOf([]));
        (runsAcross, runsDown) = (pageSquares.MaskOf([]), pageSquares.MaskOf([]));
    }

    public TileShape Shape => new(32 * side, 4 * side, 0);

    public static bool KeepsEveryMark(RasterImage page, RasterImage bilevel, int cellSide, ParallelOptions? parallel)
    {
        var check = new BilevelCheck(page, bilevel, Math.Max(cellSide, SmallestCell));
        TileDriver.Run(page.Width, page.Height, check, parallel);
        return !check.FindFailures().Components().Exists(part => part.Area >= LeastFailures);
    }

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        float* grey = Luma.Of<V>(tile, tile.ReadOnWhite<V>(page));
        byte[] made = bilevel.Samples;
        for (int y = 0; y < tile.Height; y++)
        {
            int cell = (tile.Top + y) / side * products.Width + tile.Left / side;
            int first = (tile.Top + y) * page.Width + tile.Left, above = tile.Top + y > 0 ? page.Width : 0;
            for (int left = 0; left < tile.Width; left += side, cell++)
            {
                float squares = 0;
                for (int x = left; x < Math.Min(left + side, tile.Width); x++)
                {
                    float darkness = 1 - grey[tile.Offset(x, y)] * (1f / 255);
                    squares += darkness * darkness;
                    if (made[first + x] == 0)
                    {
                        bilevelSquares.Values[cell]++;
                        products.Values[cell] += darkness;
                        runsAcross.Values[cell] += made[Math.Max(0, first + x - 1)] & 1;
                        runsDown.Values[cell] += made[first + x - above] & 1;
                    }
                }

                pageSquares.Values[cell] += squares;
            }
        }
    }

    private Map FindFailures()
    {
        (Map given, Map made, Map both) = (pageSquares.Blurred(Radius), bilevelSquares.Blurred(Radius), products.Blurred(Radius));
        (Map across, Map down) = (runsAcross.Blurred(Radius), runsDown.Blurred(Radius));
        return given.Where(i =>
        {
            // Rules and barcodes have many runs too, but only one way.
            bool isSmall = Math.Min(across[i], down[i]) > MostRuns * side * side;
            return given[i] > LeastInk * side * side && both[i] * both[i] <= (isSmall ? LeastFitIfSmall : LeastFit) * given[i] * made[i];
        });
    }
}
