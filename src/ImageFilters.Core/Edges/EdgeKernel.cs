namespace ImageFilters;

/// <summary>Makes one grey plane of a picture, and keeps its alpha.</summary>
internal abstract unsafe class EdgeKernel(RasterImage image) : ITileKernel
{
    public TileWriter Writer { get; } = new(image.Layout with { Channels = image.HasAlpha ? 2 : 1 });

    public TileShape Shape => TileShape.Reaching(1);

    protected RasterImage Image => image;

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V> => Writer.Write<V>(tile, new Planes(Draw<V>(tile)), image.HasAlpha ? tile.ReadAlpha(image) : null);

    protected abstract float* Draw<V>(in Tile tile)
        where V : unmanaged, ILanes<V>;
}
