using System.Numerics;

namespace ImageFilters;

/// <summary>A picture's tones, from a grid of cells of a few pixels each. Its cost does not grow with the picture.</summary>
internal sealed class ToneSample
{
    public const float LumaRed = 0.299f, LumaGreen = 0.587f, LumaBlue = 0.114f;

    public const int Side = 96, BlocksAcross = Side / BlockSide;

    private const int BlockSide = 4, SmallestPicture = 16, TrainedSide = 400, MostPixelsAcross = 4;

    /// <summary>A print's own border, a mount around that, and a scanner's bed.</summary>
    private const int MostBorders = 3;

    /// <summary>In levels, between two neighbouring pixels.</summary>
    private const float GentleStep = 6, SteepStep = 16;

    /// <summary>As shares of the cells: a drawing has more that are flat, and a cut-out fewer that are opaque.</summary>
    private const double MostFlat = 0.6, LeastOpaque = 0.75;

    private ToneSample(Vector3[] cells, bool isScene) => (Cells, Blocks, IsScene) = (cells, BlocksOf(cells), isScene);

    public static Vector3 Luma => new(LumaRed, LumaGreen, LumaBlue);

    /// <summary>RGB on 0..1, row by row. A transparent cell repeats an opaque one.</summary>
    public Vector3[] Cells { get; }

    /// <summary>The means of squares of cells, row by row, in which little noise is left.</summary>
    public Vector3[] Blocks { get; }

    /// <summary>False for a cut-out, a screenshot or a drawing.</summary>
    public bool IsScene { get; }

    /// <summary>Of what lies within the picture's borders, if it has any. Null for an icon, and where nothing is opaque.</summary>
    public static ToneSample? Of(RasterImage image)
    {
        // A scan that was cropped by hand has slivers of the border, too thin to find. So a cell's width is always left out.
        (int across, int down) = (image.Width / Side, image.Height / Side);
        var area = new Area(across, down, image.Width - across, image.Height - down);
        ToneSample? sample = Of(image, area);
        for (int border = 0; border < MostBorders && sample is not null && PrintBorder.Inside(sample.Cells) is { } print; border++)
        {
            (int left, int top, int width, int height) = (area.Left, area.Top, area.Width, area.Height);
            (int right, int bottom) = (left + print.Right * width / Side, top + print.Bottom * height / Side);
            area = new Area(left + print.Left * width / Side, top + print.Top * height / Side, right, bottom);
            sample = Of(image, area);
        }

        return sample;
    }

    public Vector3 Mean(Func<Vector3, Vector3> change) => Cells.Aggregate(Vector3.Zero, (sum, cell) => sum + change(cell)) / Cells.Length;

    [MethodImpl(HotLoop)]
    private static ToneSample? Of(RasterImage image, Area area)
    {
        int shortSide = Math.Min(area.Width, area.Height);
        if (shortSide < SmallestPicture)
        {
            return null;
        }

        // A cell is as large in every picture as in the training's, so that no size changes the finding. A large one is sampled.
        int cellSide = Math.Clamp(TileShape.Parts(Math.Max(area.Width, area.Height), TrainedSide), 2, shortSide);
        int stride = TileShape.Parts(cellSide, MostPixelsAcross);
        var cells = new Vector3[Side * Side];
        int opaque = 0, flat = 0, gentle = 0, steep = 0;
        for (int index = 0; index < cells.Length; index++)
        {
            int left = area.Left + Offset(index % Side, area.Width - cellSide);
            int top = area.Top + Offset(index / Side, area.Height - cellSide);
            if (MeanOf(image, left, top, cellSide, stride) is not { } mean)
            {
                cells[index] = cells[Math.Max(0, index - 1)];
                continue;
            }

            cells.AsSpan((opaque++ == 0 ? 0 : index)..(index + 1)).Fill(mean);
            float step = 255 * Vector3.Distance(ColourAt(image, left, top), ColourAt(image, left + 1, top + 1));
            flat += step == 0 ? 1 : 0;
            gentle += step is > 0 and < GentleStep ? 1 : 0;
            steep += step > SteepStep ? 1 : 0;
        }

        // A photograph can be as flat as a drawing, but its gentle steps then far outnumber its steep ones.
        bool isDrawn = flat > MostFlat * opaque && steep >= gentle;
        return opaque == 0 ? null : new ToneSample(cells, isScene: !isDrawn && opaque >= LeastOpaque * cells.Length);
    }

    [MethodImpl(HotLoop)]
    private static Vector3[] BlocksOf(Vector3[] cells)
    {
        var blocks = new Vector3[BlocksAcross * BlocksAcross];
        for (int index = 0; index < cells.Length; index++)
        {
            blocks[index / Side / BlockSide * BlocksAcross + index % Side / BlockSide] += cells[index] / (BlockSide * BlockSide);
        }

        return blocks;
    }

    private static int Offset(int step, int last) => (int)((step + 0.5) * (last + 1) / Side);

    /// <summary>Null if a pixel of the cell is more transparent than opaque.</summary>
    [MethodImpl(HotLoop)]
    private static Vector3? MeanOf(RasterImage image, int left, int top, int side, int stride)
    {
        Vector3 sum = default;
        for (int y = top; y < top + side; y += stride)
        {
            for (int x = left; x < left + side; x += stride)
            {
                if (image.HasAlpha && image.SampleAt((y * image.Width + x + 1) * image.Channels - 1) <= image.Layout.MaxSample / 2)
                {
                    return null;
                }

                sum += ColourAt(image, x, y);
            }
        }

        int across = TileShape.Parts(side, stride);
        return sum / (across * across);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector3 ColourAt(RasterImage image, int x, int y)
    {
        PixelLayout layout = image.Layout;
        (int at, int next) = ((y * layout.Width + x) * layout.Channels, layout.Colours / 3);
        return new Vector3(image.SampleAt(at), image.SampleAt(at + next), image.SampleAt(at + 2 * next)) / layout.MaxSample;
    }
}
