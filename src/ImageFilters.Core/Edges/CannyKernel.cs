namespace ImageFilters;

/// <summary>
/// Canny's thresholds, chosen as MATLAB does: the magnitudes go into 64 bins up to the largest, the high threshold is the top of the bin
/// in which their count passes 70%, and the low one is 0.4 of that. Edges are the crests above low that lead to one above high.
/// </summary>
internal sealed unsafe class CannyKernel(RasterImage image, Hysteresis edges) : EdgeKernel(image)
{
    private const int Bins = 64, RowsAtOnce = 64;
    private const float ShareBelowHigh = 0.7f, LowToHigh = 0.4f;

    public static CannyKernel For(RasterImage image, ParallelOptions? parallel)
    {
        using var magnitudes = new FloatPicture(image.Width, image.Height, 1);
        var crests = new CannyCrests(image, magnitudes);
        TileDriver.Run(image.Width, image.Height, crests, parallel);
        float high = crests.Largest > 0 ? High(magnitudes, crests.Largest, parallel) : 1;
        return new CannyKernel(image, new Hysteresis(magnitudes, LowToHigh * high, high, parallel));
    }

    [MethodImpl(HotLoop)]
    protected override float* Draw<V>(in Tile tile)
    {
        float* result = tile.NewPlane();
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = 0; x < tile.Width; x += V.Count)
            {
                V.Select(V.FromBits(edges.EdgesFrom(tile.Left + x, tile.Top + y)), 0f, 255f).Store(result + tile.Offset(x, y));
            }
        }

        return result;
    }

    private static float High(FloatPicture magnitudes, float largest, ParallelOptions? parallel)
    {
        int[] counts = new int[Bins + 1];
        TileDriver.ForEach((magnitudes.Height - 1) / RowsAtOnce + 1, parallel, (band, _) =>
        {
            int rows = Math.Min(RowsAtOnce, magnitudes.Height - band * RowsAtOnce);
            Count(magnitudes.Row(0, band * RowsAtOnce), (nint)rows * magnitudes.Width, Bins / largest, counts);
        });
        int bin = 0;
        for (long below = counts[0]; bin < Bins - 1 && below <= ShareBelowHigh * (double)magnitudes.Width * magnitudes.Height;)
        {
            below += counts[++bin];
        }

        return (bin + 1) * largest / Bins;
    }

    [MethodImpl(HotLoop)]
    private static void Count(float* magnitudes, nint length, float binsInALevel, int[] counts)
    {
        // Neighbours fall into the same bin, and with one tally each would wait for the one before.
        const int Tallies = 4;
        int* tallies = stackalloc int[Tallies * (Bins + 1)];
        for (nint i = 0; i < length; i++)
        {
            tallies[float.ConvertToIntegerNative<int>(Math.Abs(magnitudes[i]) * binsInALevel) * Tallies + (i & (Tallies - 1))]++;
        }

        for (int tally = 0; tally < Tallies * (Bins + 1); tally++)
        {
            Interlocked.Add(ref counts[tally / Tallies], tallies[tally]);
        }
    }
}
