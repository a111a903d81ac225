namespace ImageFilters;

/// <summary>
/// W1 (p + beta (p - W2 p)) with p = W1 g, where W1 is a <see cref="PatchSmoother"/> with h = 2 sigma and W2 one with three times that.
/// Beta is 2 for the luma and 0.2 for the chroma. The smoothers are linear, so they run on red, green and blue.
/// </summary>
internal sealed unsafe class DifferenceOfSmoothersKernel(double sigma) : FilterKernel
{
    private const float LumaBeta = 2, ChromaBeta = 0.2f;
    private const int Radius = PatchSmoother.Radius;

    protected override int Reach => 3 * Radius + PatchSmoother.Reach;

    /// <summary>Small for such a margin, since there are 48 planes of weights.</summary>
    protected override TileShape ShapeFor(int margin) => new(256 - 2 * margin, 128, margin);

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        (PatchSmoother narrow, PatchSmoother wide) =
            PatchSmoother.Make<V>(tile, Luma.Of<V>(tile, source), 2 * sigma, 6 * sigma, 3 * Radius);
        Planes smooth = narrow.Smooth<V>(source, 2 * Radius), smoother = wide.Smooth<V>(smooth, Radius);
        (int start, int end) = tile.Cover(Radius);
        for (nint i = start; i < end; i += V.Count)
        {
            Colour<V> own = Colour<V>.Load(smooth, i), detail = own - Colour<V>.Load(smoother, i);
            V luma = (LumaBeta - ChromaBeta) * Luma.Of(detail);
            (own + ChromaBeta * detail + new Colour<V>(luma, luma, luma)).Store(smooth, i);
        }

        return narrow.Smooth<V>(smooth, 0);
    }
}
