namespace ImageFilters;

/// <summary>
/// Y + lambda . z, where z holds the responses to (-1 2 -1) across and down. Along each row, Gauss-Newton steps adapt lambda so that the
/// local dynamics HY grow by the wanted gain: 1 in smooth areas, 4 at a middle contrast and 3 at a high one. H is 8 in the centre of 3x3
/// and -1 around it.
/// </summary>
internal sealed unsafe class AdaptiveUnsharpKernel : FilterKernel
{
    private const float SmoothVariance = 60, HighVariance = 200, StepSize = 0.1f;

    /// <summary>With much less, the first pixel of an edge after a flat run becomes a black speck.</summary>
    private const float Regulariser = 1e4f;

    protected override int Reach => 2;

    /// <summary>Each pixel depends on all to its left, so a tile is whole rows: one for each lane.</summary>
    protected override TileShape ShapeFor(int margin) => new(int.MaxValue, Lanes.MaxCount, margin);

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        float* luma = Luma.Of<V>(tile, source), across = tile.NewPlane(), down = tile.NewPlane();
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(1);
        for (nint i = start; i < end; i += V.Count)
        {
            V twice = 2f * V.Load(luma + i);
            (twice - V.Load(luma + i - 1) - V.Load(luma + i + 1)).Store(across + i);
            (twice - V.Load(luma + i - stride) - V.Load(luma + i + stride)).Store(down + i);
        }

        tile.RepeatEdges(across);
        tile.RepeatEdges(down);
        Planes dynamics = tile.NewPlanes(3);
        (start, end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            V own = Dynamics(luma + i, stride, out V variance);
            V wanted = own * V.Select(variance < SmoothVariance, 0f, V.Select(variance < HighVariance, 3f, 2f));
            new Colour<V>(Dynamics<V>(across + i, stride, out _), Dynamics<V>(down + i, stride, out _), wanted).Store(dynamics, i);
        }

        for (int top = 0; top < tile.Height; top += V.Count)
        {
            Adapt<V>(tile, top, across, down, dynamics);
        }

        Luma.Add<V>(across, source, (start, end));
        return source;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Dynamics<V>(float* at, nint stride, out V variance)
        where V : unmanaged, ILanes<V>
    {
        V sum = 0f, squares = 0f;
        for (int node = 0; node < 9; node++)
        {
            V difference = V.Load(at) - V.Load(at + (node / 3 - 1) * stride + node % 3 - 1);
            (sum, squares) = (sum + difference, squares + difference * difference);
        }

        variance = (9f * squares - sum * sum) / 81f;
        return sum;
    }

    /// <summary>Runs along as many rows as there are lanes, and puts lambda . z in the place of the response across.</summary>
    [MethodImpl(HotLoop)]
    private static void Adapt<V>(in Tile tile, int top, float* across, float* down, Planes dynamics)
        where V : unmanaged, ILanes<V>
    {
        const int Count = Lanes.MaxCount;
        int rows = Math.Min(V.Count, tile.Height - top);
        float* column = stackalloc float[6 * Count];
        V lambdaX = 0f, lambdaY = 0f, xx = 0f, xy = 0f, yy = 0f;
        for (int x = 0; x < tile.Width; x++)
        {
            for (nint row = 0, at = tile.Offset(x, top); row < rows; row++, at += tile.Stride)
            {
                (column[row], column[Count + row]) = (across[at], down[at]);
                (column[2 * Count + row], column[3 * Count + row], column[4 * Count + row]) =
                    (dynamics.First[at], dynamics.Second[at], dynamics.Third[at]);
            }

            (lambdaX * V.Load(column) + lambdaY * V.Load(column + Count)).Store(column + 5 * Count);
            V gx = V.Load(column + 2 * Count), gy = V.Load(column + 3 * Count);
            (xx, xy, yy) = (0.5f * (xx + gx * gx), 0.5f * (xy + gx * gy), 0.5f * (yy + gy * gy));
            V error = V.Load(column + 4 * Count) - (lambdaX * gx + lambdaY * gy);
            V step = 2 * StepSize * error / ((xx + Regulariser) * (yy + Regulariser) - xy * xy);
            lambdaX += step * ((yy + Regulariser) * gx - xy * gy);
            lambdaY += step * ((xx + Regulariser) * gy - xy * gx);
            for (int row = 0; row < rows; row++)
            {
                across[tile.Offset(x, top + row)] = column[5 * Count + row];
            }
        }
    }
}
