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
    /// <summary>
    /// A camera's tone curve flattens the highlights, so a plain division leaves print darker where a shadow was.
    /// Levels are divided as v / (1 - v / Shoulder), which undoes a mild curve of that kind and leaves black and white in place.
    /// </summary>
    private const float Shoulder = 640;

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

    /// <summary>How far below white a level comes out, as a share of white.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Depth<V>(V level, V paper)
        where V : unmanaged, ILanes<V>
    {
        V below = (Shoulder - 255) * (paper - level);
        return below / V.MultiplyAdd(level, Shoulder - paper, below);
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
            Colour<V> own = Colour<V>.Load(colours, i), level = Colour<V>.Load(paper, i);
            V red = Depth(own.R, level.R), green = Depth(own.G, level.G), blue = Depth(own.B, level.B);
            V kept = -255f * Lanes.Clamp<V>(V.Max(red, V.Max(green, blue)) / V.Max(V.Load(grain + i), 1e-6f) - 1f, 0f, 1f);
            Colour<V>.MultiplyAdd(kept, new(red, green, blue), new(255f, 255f, 255f)).Store(colours, i);
        }
    }
}
