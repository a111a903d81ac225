using System.Numerics;

namespace ImageFilters;

/// <summary>A picture's tones, from a grid of cells of a few pixels each. Its cost does not grow with the picture.</summary>
internal sealed class ToneSample
{
    public const float LumaRed = 0.299f, LumaGreen = 0.587f, LumaBlue = 0.114f;

    private const int Side = 96;
    private const int SmallestPicture = 16, TrainedSide = 400, MostPixelsAcross = 4;

    private ToneSample(Vector3[] cells) => Cells = cells;

    public static Vector3 Luma => new(LumaRed, LumaGreen, LumaBlue);

    /// <summary>RGB on 0..1, row by row, without the transparent ones.</summary>
    public Vector3[] Cells { get; }

    /// <summary>Null for what is no photograph of a scene: an icon, a cut-out, a screenshot or a drawing.</summary>
    [MethodImpl(HotLoop)]
    public static ToneSample? Of(RasterImage image)
    {
        if (Math.Min(image.Width, image.Height) < SmallestPicture)
        {
            return null;
        }

        // A cell is as large in every picture as in the training's, so that no size changes the finding. A large one is sampled.
        int cellSide = Math.Clamp(TileShape.Parts(Math.Max(image.Width, image.Height), TrainedSide), 2, Math.Min(image.Width, image.Height));
        int stride = TileShape.Parts(cellSide, MostPixelsAcross);
        List<Vector3> cells = new(Side * Side);
        int flat = 0, gentle = 0, steep = 0;
        for (int index = 0; index < Side * Side; index++)
        {
            (int left, int top) = (Place(index % Side, image.Width - cellSide), Place(index / Side, image.Height - cellSide));
            if (MeanOf(image, left, top, cellSide, stride) is { } mean)
            {
                cells.Add(mean);
                float step = 255 * Vector3.Distance(ColourAt(image, left, top), ColourAt(image, left + 1, top + 1));
                flat += step == 0 ? 1 : 0;
                gentle += step is > 0 and < 6 ? 1 : 0;
                steep += step > 16 ? 1 : 0;
            }
        }

        // A photograph can be as flat as a drawing, but its gentle steps then far outnumber its steep ones.
        bool isDrawn = flat > 0.6 * cells.Count && steep >= gentle;
        return isDrawn || cells.Count < 0.75 * Side * Side ? null : new ToneSample([.. cells]);
    }

    public Vector3 Mean(Func<Vector3, Vector3> change) => Cells.Aggregate(Vector3.Zero, (sum, cell) => sum + change(cell)) / Cells.Length;

    private static int Place(int step, int last) => (int)((step + 0.5) * (last + 1) / Side);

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
