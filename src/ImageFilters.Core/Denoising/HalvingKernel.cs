namespace ImageFilters;

/// <summary>Halves opponent planes by 2x2 means, which keeps white noise white. An odd last row or column is repeated.</summary>
internal sealed unsafe class HalvingKernel(RasterImage image, FloatPicture? finer, FloatPicture result) : ITileKernel
{
    public TileShape Shape => TileShape.Reaching(1);

    /// <summary>Halves <paramref name="finer"/>, or where there is none the picture itself.</summary>
    public static FloatPicture Halve(RasterImage image, FloatPicture? finer, ParallelOptions? parallel)
    {
        (int width, int height) = (finer?.Width ?? image.Width, finer?.Height ?? image.Height);
        return new FloatPicture((width + 1) / 2, (height + 1) / 2, image.Layout.Colours)
            .Filled(result => TileDriver.Run(width, height, new HalvingKernel(image, finer, result), parallel));
    }

    [MethodImpl(AggressiveInlining)]
    public static float Mean(float* cell, nint stride) => 0.25f * (cell[0] + cell[1] + (cell[stride] + cell[stride + 1]));

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        Planes planes = finer?.Read(tile) ?? tile.ReadColours(image);
        if (finer is null)
        {
            Opponent.FromRgb<V>(planes, tile.Cover(1));
        }

        tile.RepeatEdges(planes);
        (int width, nint stride) = (tile.Width, tile.Stride);
        for (int channel = 0; channel < planes.Count; channel++)
        {
            for (int y = 0; y < tile.Height; y += 2)
            {
                float* source = planes[channel] + y * stride, target = result.Row(channel, (tile.Top + y) / 2) + tile.Left / 2;
                for (nint x = 0; x < width; x += 2)
                {
                    target[x >> 1] = Mean(source + x, stride);
                }
            }
        }
    }
}
