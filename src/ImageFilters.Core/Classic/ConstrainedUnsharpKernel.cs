namespace ImageFilters;

/// <summary>
/// On the luma. F is Lee's sigma filter: the mean of those 3x3 pixels within 3 sigma of the centre.
/// The result is F plus 0.3 of the unfiltered Laplacian, kept between the least and the greatest F in 3x3.
/// </summary>
internal sealed unsafe class ConstrainedUnsharpKernel(double sigma) : FilterKernel
{
    private const float Amount = 0.3f;

    protected override int Reach => 2;

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        float* luma = Luma.Of<V>(tile, source), filtered = tile.NewPlane(), change = tile.NewPlane();
        Span<nint> window = stackalloc nint[9];
        for (int node = 0; node < window.Length; node++)
        {
            window[node] = tile.Offset(node % 3 - 1, node / 3 - 1);
        }

        (int start, int end) = tile.Cover(1);
        for (nint i = start; i < end; i += V.Count)
        {
            V centre = V.Load(luma + i), sum = 0f, count = 0f;
            foreach (nint offset in window)
            {
                V difference = V.Load(luma + i + offset) - centre, isNear = V.Abs(difference) <= (float)(3 * sigma);
                (sum, count) = (sum + (difference & isNear), count + (1f & isNear));
            }

            (centre + sum / count).Store(filtered + i);
        }

        tile.RepeatEdges(filtered);
        (start, end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            V centre = V.Load(filtered + i), least = centre, greatest = centre;
            foreach (nint offset in window)
            {
                (least, greatest) = (V.Min(least, V.Load(filtered + i + offset)), V.Max(greatest, V.Load(filtered + i + offset)));
            }

            V sharp = centre + Amount * Convolution.Laplacian<V>(luma + i, tile.Stride);
            (Lanes.Clamp(sharp, least, greatest) - V.Load(luma + i)).Store(change + i);
        }

        Luma.Add<V>(change, source, (start, end));
        return source;
    }
}
