namespace ImageFilters;

/// <summary>
/// Output = beta B + (1 - beta) R, where R is the interpolation and B is the pixel closest to it in RGB among those of the
/// nearest-neighbour enlargement in a square window. That enlargement is never built: the window maps to a few source pixels.
/// </summary>
internal sealed unsafe class BestNeighborKernel : ITileKernel
{
    private readonly RasterImage image;
    private readonly EnlargementGrid grid;
    private readonly Interpolator interpolator;
    private readonly Interpolator alphaInterpolator;
    private readonly TileWriter writer;
    private readonly float beta;

    /// <summary>For each phase, the source offsets in its window: the centre, which wins a tie, and then the rest in row order.</summary>
    private readonly (int X, int Y)[][] candidates;

    public BestNeighborKernel(
        RasterImage image,
        EnlargementGrid grid,
        Interpolator interpolator,
        Interpolator alphaInterpolator,
        double beta,
        int windowSize,
        TileWriter writer)
    {
        (this.image, this.grid, this.beta, this.writer) = (image, grid, (float)beta, writer);
        (this.interpolator, this.alphaInterpolator) = (interpolator, alphaInterpolator);
        IEnumerable<int> Window(int phase) => Enumerable.Range(phase - windowSize / 2, windowSize).Select(grid.Nearest).Distinct();
        candidates =
        [
            .. from phaseY in Enumerable.Range(0, grid.Factor)
               from phaseX in Enumerable.Range(0, grid.Factor)
               let centre = (grid.Nearest(phaseX), grid.Nearest(phaseY))
               select Window(phaseY).SelectMany(y => Window(phaseX).Select(x => (x, y))).Prepend(centre).Distinct().ToArray(),
        ];
        int margin = Math.Max(Math.Max(interpolator.Reach, alphaInterpolator.Reach), windowSize / 2 / grid.Factor + 2);
        Shape = interpolator.ShapeFor(margin, grid.Factor);
    }

    public TileShape Shape { get; }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        Planes source = tile.ReadColours(image);
        Span<Planes> colours = stackalloc Planes[grid.Phases], alphas = stackalloc Planes[grid.Phases];
        for (int phase = 0; phase < grid.Phases; phase++)
        {
            colours[phase] = tile.NewPlanes(source.Count);
            alphas[phase] = image.HasAlpha ? tile.NewPlanes(1) : default;
        }

        interpolator.Interpolate<V>(tile, source, colours);
        if (image.HasAlpha)
        {
            alphaInterpolator.Interpolate<V>(tile, new Planes(tile.ReadAlpha(image)), alphas);
        }

        for (int phase = 0; phase < grid.Phases; phase++)
        {
            if (beta > 0)
            {
                Sharpen<V>(tile, source, candidates[phase], colours[phase]);
            }

            writer.Write<V>(tile, colours[phase], alphas[phase].First, grid.Factor, phase % grid.Factor, phase / grid.Factor);
        }
    }

    [MethodImpl(HotLoop)]
    private void Sharpen<V>(in Tile tile, Planes source, (int X, int Y)[] window, Planes smooth)
        where V : unmanaged, ILanes<V>
    {
        Span<nint> offsets = stackalloc nint[window.Length];
        for (int i = 0; i < window.Length; i++)
        {
            offsets[i] = tile.Offset(window[i].X, window[i].Y);
        }

        V share = beta, rest = 1 - beta;
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            Colour<V> interpolated = Colour<V>.Load(smooth, i), best = default;
            V least = float.MaxValue;
            foreach (nint offset in offsets)
            {
                var candidate = Colour<V>.Load(source, i + offset);
                V distance = (candidate - interpolated).SquaredLength();
                best = Colour<V>.Select(distance < least, candidate, best);
                least = V.Min(distance, least);
            }

            (share * best + rest * interpolated).Store(smooth, i);
        }
    }
}
