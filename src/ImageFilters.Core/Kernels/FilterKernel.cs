namespace ImageFilters;

/// <summary>The arithmetic of a filter that keeps the picture's size. Borders, alpha, rounding and threads are handled for it.</summary>
internal abstract unsafe class FilterKernel
{
    /// <summary>How far from a pixel the filter reads.</summary>
    protected abstract int Reach { get; }

    /// <summary>Filters a picture. Between iterations the values stay unrounded.</summary>
    public RasterImage Filter(RasterImage image, ParallelOptions? parallel, int iterations = 1)
    {
        var pass = new Pass(this, HiddenColour.Fill(image, parallel), iterations);
        TileDriver.Run(image.Width, image.Height, pass, parallel);
        HiddenColour.Restore(image, pass.Writer.Samples);
        return image.WithSamples(image.Layout, pass.Writer.Samples);
    }

    protected virtual TileShape ShapeFor(int margin) => TileShape.Reaching(margin);

    /// <summary>Gives the result on the tile and <paramref name="around"/> pixels beyond it. It may overwrite the source.</summary>
    protected abstract Planes Apply<V>(in Tile tile, Planes source, int around)
        where V : unmanaged, ILanes<V>;

    private sealed class Pass(FilterKernel kernel, RasterImage image, int iterations) : ITileKernel
    {
        public TileWriter Writer { get; } = new(image.Layout);

        public TileShape Shape => kernel.ShapeFor(kernel.Reach * iterations);

        public void Run<V>(in Tile tile)
            where V : unmanaged, ILanes<V>
        {
            Planes source = tile.ReadColours(image);
            int used = tile.Scratch.Used;
            for (int left = iterations - 1; left > 0; left--)
            {
                Planes result = kernel.Apply<V>(tile, source, kernel.Reach * left);
                for (int colour = 0; colour < source.Count; colour++)
                {
                    tile.Whole(result[colour]).CopyTo(tile.Whole(source[colour]));
                    tile.RepeatEdges(source[colour]);
                }

                tile.Scratch.Used = used;
            }

            Writer.Write<V>(tile, kernel.Apply<V>(tile, source, 0), image.HasAlpha ? tile.ReadAlpha(image) : null);
        }
    }
}
