namespace ImageFilters;

/// <summary>The least of colour, grey and black and white that loses nothing on a whitened page.</summary>
internal sealed unsafe class ColourNeed : ITileKernel
{
    /// <summary>Levels: below the first is black ink, and above the second paper or the last trace of show-through.</summary>
    private const float Black = 115, White = 236;

    /// <summary>In levels, in a cell's mean, where the fringes on both sides of black strokes have cancelled out.</summary>
    private const float LeastChroma = 14;

    /// <summary>Fewer cells together are dust.</summary>
    private const int LeastCells = 4;

    /// <summary>Print with more grey pixels for each black one is faint, or so small that it needs its greys to be read.</summary>
    private const double MostGreyPerBlack = 1.6;

    private readonly RasterImage image;
    private readonly int side;

    /// <summary>For each cell: the darkest pixel, the shares of grey and of black pixels, and the mean colour's distance from grey.</summary>
    private readonly Map darkest, greys, blacks, chroma;

    private ColourNeed(RasterImage image, int side)
    {
        (this.image, this.side) = (image, side);
        Map NewMap() => new(TileShape.Parts(image.Width, side), TileShape.Parts(image.Height, side));
        (darkest, greys, blacks, chroma) = (NewMap(), NewMap(), NewMap(), NewMap());
    }

    public TileShape Shape => new(32 * side, 4 * side, 0);

    public static ScanColor Of(RasterImage image, int cellSide, ParallelOptions? parallel)
    {
        var need = new ColourNeed(image, Math.Max(cellSide, 6));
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
        float* lows = tile.Scratch.Take<float>(5 * tile.Stride), greyCounts = lows + tile.Stride, blackCounts = greyCounts + tile.Stride;
        float* reds = blackCounts + tile.Stride, blues = reds + tile.Stride;
        for (int top = 0; top < tile.Height; top += side)
        {
            for (int x = 0; x < tile.Width; x += V.Count)
            {
                V low = 255f, greyCount = 0f, blackCount = 0f, red = 0f, blue = 0f;
                for (int at = tile.Offset(x, top), end = tile.Offset(x, Math.Min(top + side, tile.Height)); at < end; at += tile.Stride)
                {
                    V level = V.Load(grey + at);
                    low = V.Min(low, level);
                    greyCount += (level >= Black) & (level < White) & 1f;
                    blackCount += (level < Black) & 1f;
                    (red, blue) = (red + V.Load(planes.First + at) - level, blue + V.Load(planes.Third + at) - level);
                }

                low.Store(lows + x);
                greyCount.Store(greyCounts + x);
                blackCount.Store(blackCounts + x);
                red.Store(reds + x);
                blue.Store(blues + x);
            }

            for (int left = 0, cell = (tile.Top + top) / side * darkest.Width + tile.Left / side; left < tile.Width; left += side, cell++)
            {
                (float low, float greyCount, float blackCount, float red, float blue) = (255, 0, 0, 0, 0);
                for (int x = left; x < Math.Min(left + side, tile.Width); x++)
                {
                    (low, greyCount, blackCount) = (float.MinNative(low, lows[x]), greyCount + greyCounts[x], blackCount + blackCounts[x]);
                    (red, blue) = (red + reds[x], blue + blues[x]);
                }

                float area = side * side;
                (darkest.Values[cell], greys.Values[cell], blacks.Values[cell]) = (low, greyCount / area, blackCount / area);
                chroma.Values[cell] = MathF.Sqrt(red * red + blue * blue) / area;
            }
        }
    }

    private static bool HasPatch(Map cells) => cells.Components().Exists(region => region.Area >= LeastCells);

    /// <summary>Black ink on tinted paper is left with a tint of its own, so more is asked of a cell the darker it is.</summary>
    private bool HasColour() => HasPatch(chroma.Where(i => chroma[i] > LeastChroma * (0.6f + blacks[i] + 0.5f * greys[i])));

    /// <summary>A shaded area, a faint stroke that is not the rim of a black one, or print too small for two levels.</summary>
    private bool HasGrey()
    {
        Map nearby = darkest.Eroded(1);
        return greys.Values.Sum() > MostGreyPerBlack * blacks.Values.Sum() + 1
            || HasPatch(greys.Where(i => greys[i] > 0.9f))
            || HasPatch(greys.Where(i => greys[i] > 0.08f && darkest[i] < White - 10 && nearby[i] > Black + 30));
    }
}
