namespace ImageFilters;

/// <summary>
/// Immerkaer 1996: sigma = sqrt(pi/2) mean|response| / 6, with the mask (1 -2 1; -2 4 -2; 1 -2 1) on whole, visible windows.
/// </summary>
internal sealed unsafe class ImmerkaerKernel(RasterImage image, bool ofLuma = false) : SummingKernel(4)
{
    private const int WindowCount = 3;

    public override TileShape Shape => TileShape.Reaching(1);

    /// <summary>One sigma for each colour channel, or one for the luma; 0 where the picture has no whole window.</summary>
    public double[] Estimate(ParallelOptions? parallel)
    {
        double[] sums = Sum(image.Width, image.Height, parallel);
        double scale = sums[WindowCount] > 0 ? Math.Sqrt(Math.PI / 2) / 6 / sums[WindowCount] : 0;
        return [.. sums.Take(ofLuma ? 1 : image.Layout.Colours).Select(sum => sum * scale)];
    }

    [MethodImpl(HotLoop)]
    protected override void Add<V>(in Tile tile, Span<double> sums)
    {
        Planes planes = tile.ReadColours(image);
        planes = ofLuma ? new Planes(Luma.Of<V>(tile, planes)) : planes;
        float* counted = tile.NewInteriorPlane(1);
        if (image.HasAlpha)
        {
            LeaveOutHiddenWindows<V>(tile, tile.ReadAlpha(image), counted);
        }

        (int start, int end) = tile.Cover(0);
        nint stride = tile.Stride;
        for (int colour = 0; colour < planes.Count; colour++)
        {
            float* plane = planes[colour];
            V total = 0f, windows = 0f;
            for (nint i = start; i < end; i += V.Count)
            {
                V middle = SecondDifference<V>(plane + i);
                V response = SecondDifference<V>(plane + i - stride) + SecondDifference<V>(plane + i + stride) - (middle + middle);
                total += V.Abs(response) & (V.Load(counted + i) > 0f);
                windows += V.Load(counted + i);
            }

            sums[colour] = total.Sum();
            sums[WindowCount] = windows.Sum();
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V SecondDifference<V>(float* at)
        where V : unmanaged, ILanes<V> => V.Load(at - 1) + V.Load(at + 1) - 2f * V.Load(at);

    [MethodImpl(HotLoop)]
    private static void LeaveOutHiddenWindows<V>(in Tile tile, float* alpha, float* counted)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = tile.Cover(0);
        for (int node = 0; node < 9; node++)
        {
            float* neighbour = alpha + tile.Offset(node % 3 - 1, node / 3 - 1);
            for (nint i = start; i < end; i += V.Count)
            {
                (V.Load(counted + i) & (V.Load(neighbour + i) > 0f)).Store(counted + i);
            }
        }
    }
}
