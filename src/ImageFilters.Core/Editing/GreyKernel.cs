namespace ImageFilters;

/// <summary>Makes a picture grey: its luma, with its alpha and its depth.</summary>
internal sealed unsafe class GreyKernel(RasterImage image) : ITileKernel
{
    private readonly TileWriter writer = new(image.Layout with { Channels = image.HasAlpha ? 2 : 1 });

    public TileShape Shape => TileShape.Reaching(0);

    public static RasterImage Apply(RasterImage image, ParallelOptions? parallel)
    {
        if (image.Layout.Colours == 1)
        {
            return image;
        }

        var kernel = new GreyKernel(image);
        TileDriver.Run(image.Width, image.Height, kernel, parallel);
        return image.WithRetoned(kernel.writer.Layout, kernel.writer.Samples);
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V> =>
        writer.Write<V>(tile, new Planes(Luma.Of<V>(tile, tile.ReadColours(image))), image.HasAlpha ? tile.ReadAlpha(image) : null);
}
