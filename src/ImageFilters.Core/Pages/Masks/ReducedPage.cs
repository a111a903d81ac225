using System.Numerics;

namespace ImageFilters;

/// <summary>
/// All that the steps need to know of a page, from one pass over it: its grey at about 150 DPI for A4,
/// and a grid of cells, each a little under a millimetre of such a page. What is transparent counts as white.
/// </summary>
internal sealed unsafe class ReducedPage : ITileKernel
{
    private const double GreyPixels = 2.2e6, CellsASide = 300;

    /// <summary>The side of a square of A4's area.</summary>
    private const double A4Millimetres = 250;

    private readonly RasterImage image;

    public ReducedPage(RasterImage image, ParallelOptions? parallel)
    {
        this.image = image;
        double side = Math.Sqrt(image.Layout.Pixels);
        Factor = Math.Max(1, (int)Math.Round(side / Math.Sqrt(GreyPixels)));
        GreyPerCell = Math.Max(2, (int)Math.Round(side / Factor / CellsASide));
        Grey = new Map(TileShape.Parts(image.Width, Factor), TileShape.Parts(image.Height, Factor));
        Darkest = new Map(TileShape.Parts(image.Width, CellSide), TileShape.Parts(image.Height, CellSide));
        Brightest = [.. Enumerable.Range(0, image.Layout.Colours).Select(_ => new Map(Darkest.Width, Darkest.Height))];
        Mean = [.. Brightest.Select(_ => new Map(Darkest.Width, Darkest.Height))];

        // A DPI is often a mere default, so it is believed only where it makes the page larger than A4, and its marks smaller.
        double stated = image.Metadata.Dpi is { X: >= 150 } dpi ? dpi.X * image.Geometry.Scale.X / 25.4 : double.PositiveInfinity;
        Millimetre = Math.Min(side / A4Millimetres, stated) / Factor;
        TileDriver.Run(image.Width, image.Height, this, parallel);
    }

    /// <summary>The picture's pixels along one of <see cref="Grey"/>.</summary>
    public int Factor { get; }

    public int GreyPerCell { get; }

    /// <summary>In the picture's pixels.</summary>
    public int CellSide => Factor * GreyPerCell;

    /// <summary>In pixels of <see cref="Grey"/>.</summary>
    public double Millimetre { get; }

    public Map Grey { get; }

    /// <summary>Each cell's darkest grey.</summary>
    public Map Darkest { get; }

    /// <summary>
    /// For each colour, the mean of each cell's brightest row or column, which noise and ringing lift less than one pixel.
    /// </summary>
    public Map[] Brightest { get; }

    public Map[] Mean { get; }

    public TileShape Shape => new(CellSide * TileShape.Parts(512, CellSide), CellSide * TileShape.Parts(32, CellSide), CellSide);

    public static Map GreyOf(Map[] colours) =>
        colours.Length == 1 ? colours[0] : colours[0].With(i => GreyOf(colours[0][i], colours[1][i], colours[2][i]));

    /// <summary>The cell that holds a pixel of <see cref="Grey"/>.</summary>
    public int CellOf(int x, int y) => y / GreyPerCell * Darkest.Width + x / GreyPerCell;

    /// <summary>Red, green and blue on 0..255 of the picture's own pixel that is nearest to a point of <see cref="Grey"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector3 ColourAt(Vector2 point)
    {
        int x = Math.Clamp((int)(point.X * Factor), 0, image.Width - 1), y = Math.Clamp((int)(point.Y * Factor), 0, image.Height - 1);
        (int at, int step) = ((y * image.Width + x) * image.Channels, image.Layout.Colours / 3);
        return new Vector3(image.SampleAt(at), image.SampleAt(at + step), image.SampleAt(at + 2 * step)) * (255f / image.Layout.MaxSample);
    }

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        // The margin is needed only to complete the last cells, where it repeats the picture's edge.
        bool isWhole = tile.Width % CellSide == 0 && tile.Height % CellSide == 0;
        int margin = isWhole ? 0 : CellSide;
        var own = new Tile(tile.Scratch, tile.Index, tile.Left, tile.Top, tile.Width, tile.Height, margin, image.Width, image.Height);
        Planes planes = own.ReadOnWhite<V>(image);
        (int across, int down) = (TileShape.Parts(own.Width, CellSide), TileShape.Parts(own.Height, CellSide));
        (int width, int height) = (across * GreyPerCell, down * GreyPerCell);
        for (int colour = 0; colour < planes.Count; colour++)
        {
            Reduce<V>(planes[colour], own.Stride, width, height);
        }

        float* grey = Luma.Of<V>(own, planes);
        (int left, int top) = (own.Left / Factor, own.Top / Factor);
        for (int y = 0; y < Math.Min(height, Grey.Height - top); y++)
        {
            new Span<float>(grey + y * own.Stride, Math.Min(width, Grey.Width - left)).CopyTo(Grey.Row(top + y)[left..]);
        }

        float* columns = own.Scratch.Take<float>(3 * own.Stride);
        for (int row = 0; row < down; row++)
        {
            (int first, int at) = (CellOf(left, top + row * GreyPerCell), row * GreyPerCell * own.Stride);
            for (int colour = 0; colour < planes.Count; colour++)
            {
                Summarise<V>(planes[colour] + at, grey + at, own.Stride, columns, colour, first, across);
            }
        }
    }

    private static float GreyOf(float red, float green, float blue) => 0.299f * red + 0.587f * green + 0.114f * blue;

    /// <summary>Puts the means of squares of pixels into the plane's top left.</summary>
    [MethodImpl(HotLoop)]
    private void Reduce<V>(float* plane, nint stride, int width, int height)
        where V : unmanaged, ILanes<V>
    {
        nint factor = Factor;
        for (nint y = 0; factor > 1 && y < height; y++)
        {
            float* source = plane + y * factor * stride, result = plane + y * stride;
            for (nint x = 0; x < width * factor; x += V.Count)
            {
                V sum = 0f;
                for (nint row = 0; row < factor; row++)
                {
                    for (nint column = 0; column < factor; column++)
                    {
                        sum += V.Load(source + row * stride + x + column);
                    }
                }

                (sum * (1f / (factor * factor))).Store(result + x);
            }

            for (nint x = 0; x < width; x++)
            {
                result[x] = result[x * factor];
            }
        }
    }

    /// <summary>Fills one row of cells: first down their columns, by vectors, and then across.</summary>
    [MethodImpl(HotLoop)]
    private void Summarise<V>(float* plane, float* grey, nint stride, float* columns, int colour, int firstCell, int cells)
        where V : unmanaged, ILanes<V>
    {
        nint side = GreyPerCell;
        float* highs = columns, lows = columns + stride, sums = columns + 2 * stride;
        for (nint x = 0; x < cells * side; x += V.Count)
        {
            V high = 0f, low = 255f, sum = 0f;
            for (nint at = x; at < x + side * stride; at += stride)
            {
                V row = 0f;
                for (nint column = 0; column < side; column++)
                {
                    row += V.Load(plane + at + column);
                }

                (high, low, sum) = (V.Max(high, row), V.Min(low, V.Load(grey + at)), sum + V.Load(plane + at));
            }

            high.Store(highs + x);
            low.Store(lows + x);
            sum.Store(sums + x);
        }

        (float[] brightest, float[] darkest, float[] mean) = (Brightest[colour].Values, Darkest.Values, Mean[colour].Values);
        for (int cell = 0; cell < cells; cell++)
        {
            (float high, float low, float sum) = (highs[cell * side], 255, 0);
            for (nint x = cell * side; x < (cell + 1) * side; x++)
            {
                (high, low, sum) = (float.MaxNative(high, sums[x]), float.MinNative(low, lows[x]), sum + sums[x]);
            }

            (brightest[firstCell + cell], darkest[firstCell + cell], mean[firstCell + cell]) = (high / side, low, sum / (side * side));
        }
    }
}
