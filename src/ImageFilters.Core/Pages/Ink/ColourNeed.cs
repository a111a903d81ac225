namespace ImageFilters;

/// <summary>The least of colour, grey and black and white that loses nothing on a whitened page.</summary>
internal sealed unsafe class ColourNeed : ITileKernel
{
    /// <summary>Levels: below the first is black ink, and above the second paper or the last trace of show-through.</summary>
    private const float Black = 115, White = 236;

    /// <summary>In levels: a stroke's darkest pixel lies this far below the palest grey.</summary>
    private const float StrokeMargin = 10;

    /// <summary>In levels, in a cell's mean, where the fringes on both sides of black strokes have cancelled out.</summary>
    private const float LeastChroma = 14;

    /// <summary>Fewer cells together are dust.</summary>
    private const int LeastCells = 4;

    /// <summary>Print with more grey pixels for each black one is faint, or so small that it needs its greys to be read.</summary>
    private const double MostGreyPerBlack = 1.6;

    /// <summary>
    /// A thin stroke is coloured if its chroma is this share of its darkness, as blue-black ink's is, and over so many levels.
    /// </summary>
    private const float LeastSaturation = 0.14f, LeastStrokeChroma = 2;

    /// <summary>In pixels: a cell must hold the fringes on both sides of a stroke.</summary>
    private const int SmallestCell = 6;

    private readonly RasterImage image;
    private readonly int side;

    /// <summary>For each cell: the darkest pixel, and the shares of grey and of black pixels.</summary>
    private readonly Map darkest, greys, blacks;

    /// <summary>For each cell, the means of 255 - Y, of R - Y and of B - Y, where Y is the grey.</summary>
    private readonly Map darkness, redness, blueness;

    private ColourNeed(RasterImage image, int side)
    {
        (this.image, this.side) = (image, side);
        Map NewMap() => new(TileShape.Parts(image.Width, side), TileShape.Parts(image.Height, side));
        (darkest, greys, blacks) = (NewMap(), NewMap(), NewMap());
        (darkness, redness, blueness) = (NewMap(), NewMap(), NewMap());
    }

    public TileShape Shape => new(32 * side, 4 * side, 0);

    public static ScanColor Of(RasterImage image, int cellSide, ParallelOptions? parallel)
    {
        var need = new ColourNeed(image, Math.Max(cellSide, SmallestCell));
        TileDriver.Run(image.Width, image.Height, need, parallel);
        if (need.HasColour())
        {
            return ScanColor.Keep;
        }

        return need.HasGrey() ? ScanColor.Gray : ScanColor.BlackAndWhite;
    }

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        Planes planes = tile.ReadOnWhite<V>(image);
        float* grey = Luma.Of<V>(tile, planes);
        float* lows = tile.Scratch.Take<float>(6 * tile.Stride), greyCounts = lows + tile.Stride, blackCounts = greyCounts + tile.Stride;
        float* reds = blackCounts + tile.Stride, blues = reds + tile.Stride, inks = blues + tile.Stride;
        for (int top = 0; top < tile.Height; top += side)
        {
            for (int x = 0; x < tile.Width; x += V.Count)
            {
                V low = 255f, greyCount = 0f, blackCount = 0f, red = 0f, blue = 0f, ink = 0f;
                for (int at = tile.Offset(x, top), end = tile.Offset(x, Math.Min(top + side, tile.Height)); at < end; at += tile.Stride)
                {
                    V level = V.Load(grey + at);
                    (low, ink) = (V.Min(low, level), ink + 255f - level);
                    greyCount += (level >= Black) & (level < White) & 1f;
                    blackCount += (level < Black) & 1f;
                    (red, blue) = (red + V.Load(planes.First + at) - level, blue + V.Load(planes.Third + at) - level);
                }

                low.Store(lows + x);
                greyCount.Store(greyCounts + x);
                blackCount.Store(blackCounts + x);
                red.Store(reds + x);
                blue.Store(blues + x);
                ink.Store(inks + x);
            }

            for (int left = 0, cell = (tile.Top + top) / side * darkest.Width + tile.Left / side; left < tile.Width; left += side, cell++)
            {
                (float low, float greyCount, float blackCount, float red, float blue, float ink) = (255, 0, 0, 0, 0, 0);
                for (int x = left; x < Math.Min(left + side, tile.Width); x++)
                {
                    (low, greyCount, blackCount) = (float.MinNative(low, lows[x]), greyCount + greyCounts[x], blackCount + blackCounts[x]);
                    (red, blue, ink) = (red + reds[x], blue + blues[x], ink + inks[x]);
                }

                float area = side * side;
                (darkest.Values[cell], greys.Values[cell], blacks.Values[cell]) = (low, greyCount / area, blackCount / area);
                (darkness.Values[cell], redness.Values[cell], blueness.Values[cell]) = (ink / area, red / area, blue / area);
            }
        }
    }

    private static bool HasPatch(Map cells) => cells.Components().Exists(region => region.Area >= LeastCells);

    private bool HasColour()
    {
        // Black ink on tinted paper is left with a tint of its own, so more is asked of a cell the darker it is.
        const float OnPaper = 0.6f, ForGrey = 0.5f;
        bool IsColoured(int cell) =>
            float.Hypot(redness[cell], blueness[cell]) > LeastChroma * (OnPaper + blacks[cell] + ForGrey * greys[cell]);

        // A pen's line colours its cell only a little, and a JPEG spreads that colour into the cells around.
        (Map ink, Map red, Map blue) = (darkness.Blurred(1), redness.Blurred(1), blueness.Blurred(1));
        Map strokes = ink.Where(i => darkest[i] < White - StrokeMargin
            && float.Hypot(red[i], blue[i]) > Math.Max(LeastStrokeChroma, LeastSaturation * ink[i]));
        return HasPatch(ink.Where(IsColoured)) || HasPatch(strokes);
    }

    /// <summary>A shaded area, a faint stroke that is not the rim of a black one, or print too small for two levels.</summary>
    private bool HasGrey()
    {
        const float Shaded = 0.9f, Crossed = 0.08f, FarFromBlack = Black + 30;
        Map nearby = darkest.Eroded(1);
        return greys.Values.Sum() > MostGreyPerBlack * blacks.Values.Sum() + 1
            || HasPatch(greys.Where(i => greys[i] > Shaded))
            || HasPatch(greys.Where(i => greys[i] > Crossed && darkest[i] < White - StrokeMargin && nearby[i] > FarFromBlack));
    }
}
