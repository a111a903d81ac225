namespace ImageFilters;

/// <summary>
/// Covers the bed with paper, and divides each pixel by the paper's level there. What then lies within the grain of white in all colours
/// becomes white, and from twice as far on it keeps its value.
/// </summary>
/// <param name="image">The page.</param>
/// <param name="cellSide">The pixels along a cell of the maps.</param>
/// <param name="level">The paper, for each colour.</param>
internal sealed unsafe class PaperKernel(RasterImage image, int cellSide, Map[] level) : ITileKernel
{
    private readonly TileWriter writer = new(image.Layout);

    /// <summary>1 where the picture is replaced by paper.</summary>
    public Map? Cover { get; init; }

    /// <summary>A share of the paper's level. Without it, nothing is whitened.</summary>
    public Map? Grain { get; init; }

    public TileShape Shape => new(256, 64, 0);

    public RasterImage Apply(double gain, ParallelOptions? parallel)
    {
        TileDriver.Run(image.Width, image.Height, this, parallel);
        return image.WithRetoned(image.Layout, writer.Samples, gain);
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        Planes colours = tile.ReadColours(image);
        float* first = tile.Spread<V>(level[0], cellSide);
        Planes paper = level.Length == 1 ? new(first) : new(first, tile.Spread<V>(level[1], cellSide), tile.Spread<V>(level[2], cellSide));
        if (Cover is not null)
        {
            CoverBed<V>(tile, colours, paper, tile.Spread<V>(Cover, cellSide));
        }

        if (Grain is not null)
        {
            Whiten<V>(tile, colours, paper, tile.Spread<V>(Grain, cellSide));
        }

        writer.Write<V>(tile, colours, image.HasAlpha ? tile.ReadAlpha(image) : null);
    }

    [MethodImpl(HotLoop)]
    private static void CoverBed<V>(in Tile tile, Planes colours, Planes paper, float* cover)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = 0, end = tile.Cover(0).End; i < end; i += V.Count)
        {
            var own = Colour<V>.Load(colours, i);
            Colour<V>.MultiplyAdd(V.Load(cover + i), Colour<V>.Load(paper, i) - own, own).Store(colours, i);
        }
    }

    [MethodImpl(HotLoop)]
    private static void Whiten<V>(in Tile tile, Planes colours, Planes paper, float* grain)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = 0, end = tile.Cover(0).End; i < end; i += V.Count)
        {
            V red = 1f - V.Load(colours.First + i) / V.Load(paper.First + i);
            V green = 1f - V.Load(colours.Second + i) / V.Load(paper.Second + i);
            V blue = 1f - V.Load(colours.Third + i) / V.Load(paper.Third + i);
            V kept = -255f * Lanes.Clamp<V>(V.Max(red, V.Max(green, blue)) / V.Max(V.Load(grain + i), 1e-6f) - 1f, 0f, 1f);
            new Colour<V>(V.MultiplyAdd(kept, red, 255f), V.MultiplyAdd(kept, green, 255f), V.MultiplyAdd(kept, blue, 255f)).Store(colours, i);
        }
    }
}
