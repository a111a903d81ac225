namespace ImageFilters;

/// <summary>
/// With D the larger step to the right and down, a pixel is flat to the degree w = exp(-D^2 / (2 * 25.5^2)), and an edge to the degree 1 -
/// w.
/// Its grey is the centroid of the sets "white" and "black", cut off at those degrees.
/// </summary>
internal sealed unsafe class FuzzyEdgeKernel(RasterImage image) : EdgeKernel(image)
{
    /// <summary>The grey that it works on is whole, so there are only so many steps.</summary>
    private static readonly float[] GreyByStep = [.. Enumerable.Range(0, 256).Select(Centroid)];

    [MethodImpl(HotLoop)]
    protected override float* Draw<V>(in Tile tile)
    {
        float* grey = MeasuredGrey.Read<V>(tile, Image), result = tile.NewPlane();
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            V centre = V.Load(grey + i);
            V.Max(V.Abs(V.Load(grey + i + 1) - centre), V.Abs(V.Load(grey + i + tile.Stride) - centre)).Store(result + i);
        }

        for (int y = 0; y < tile.Height; y++)
        {
            foreach (ref float step in new Span<float>(result + tile.Offset(0, y), tile.Width))
            {
                step = GreyByStep[(int)step];
            }
        }

        return result;
    }

    private static float Centroid(int step)
    {
        double flat = Math.Exp(-step * step / (2 * 25.5 * 25.5)), moment = 0, area = 0;
        for (int percent = 0; percent <= 100; percent++)
        {
            double z = percent / 100.0, white = Math.Min(flat, (z - 0.1) / 0.9), black = Math.Min(1 - flat, 1 - z / 0.7);
            double membership = Math.Max(Math.Max(white, black), 0);
            (moment, area) = (moment + z * membership, area + membership);
        }

        return (float)(255 * moment / area);
    }
}
