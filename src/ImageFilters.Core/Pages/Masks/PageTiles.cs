namespace ImageFilters;

/// <summary>The planes that the kernels for pages work on.</summary>
internal static unsafe class PageTiles
{
    /// <summary>A tile's colours as they look on white paper, which shows through what is transparent.</summary>
    [MethodImpl(HotLoop)]
    public static Planes ReadOnWhite<V>(this in Tile tile, RasterImage image)
        where V : unmanaged, ILanes<V>
    {
        Planes planes = tile.ReadColours(image);
        if (!image.HasAlpha)
        {
            return planes;
        }

        float* alpha = tile.ReadAlpha(image);
        (int start, int end) = tile.Cover(tile.Margin);
        for (int colour = 0; colour < planes.Count; colour++)
        {
            float* plane = planes[colour];
            for (nint i = start; i < end; i += V.Count)
            {
                (255f - (255f - V.Load(plane + i)) * V.Load(alpha + i) * (1f / 255)).Store(plane + i);
            }
        }

        return planes;
    }

    /// <summary>Spreads a map of cells bilinearly over the pixels of a tile and its margin.</summary>
    [MethodImpl(HotLoop)]
    public static float* Spread<V>(this in Tile tile, Map map, int cellSide)
        where V : unmanaged, ILanes<V>
    {
        float* plane = tile.NewPlane();
        int used = tile.Scratch.Used, current = int.MinValue;
        float* upper = tile.Scratch.Take<float>(tile.Stride), lower = tile.Scratch.Take<float>(tile.Stride);
        for (int y = -tile.Margin; y < tile.Height + tile.Margin; y++)
        {
            float position = (tile.Top + y + 0.5f) / cellSide - 0.5f;
            int above = (int)MathF.Floor(position);
            if (above != current)
            {
                if (above == current + 1)
                {
                    new Span<float>(lower, tile.Stride).CopyTo(new Span<float>(upper, tile.Stride));
                }
                else
                {
                    SpreadRow(tile, map, above, cellSide, upper);
                }

                SpreadRow(tile, map, above + 1, cellSide, lower);
                current = above;
            }

            float* row = plane + tile.Offset(-tile.Margin, y);
            for (nint x = 0; x < tile.Stride; x += V.Count)
            {
                V.MultiplyAdd(V.Load(lower + x) - V.Load(upper + x), position - above, V.Load(upper + x)).Store(row + x);
            }
        }

        tile.Scratch.Used = used;
        return plane;
    }

    [MethodImpl(HotLoop)]
    private static void SpreadRow(in Tile tile, Map map, int row, int cellSide, float* result)
    {
        float step = 1f / cellSide, first = (tile.Left - tile.Margin + 0.5f) * step - 0.5f;
        for (int x = 0, cell = (int)MathF.Floor(first); x < tile.Stride; cell++)
        {
            (float left, float rise) = (map[cell, row], map[cell + 1, row] - map[cell, row]);
            for (float share; x < tile.Stride && (share = first - cell + x * step) < 1; x++)
            {
                result[x] = left + share * rise;
            }
        }
    }
}
