namespace ImageFilters;

/// <summary>The sum of squared RGB differences; grey counts as R=G=B.</summary>
internal sealed unsafe class SquaredErrorKernel(RasterImage image, RasterImage reference) : SummingKernel(1)
{
    public override TileShape Shape => TileShape.Reaching(0);

    [MethodImpl(HotLoop)]
    protected override void Add<V>(in Tile tile, Span<double> sums)
    {
        Planes first = tile.ReadColours(image), second = tile.ReadColours(reference);
        float* counted = tile.NewInteriorPlane(0);
        V total = 0f;
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            total += (Colour<V>.Load(first, i) - Colour<V>.Load(second, i)).SquaredLength() & (V.Load(counted + i) > 0f);
        }

        sums[0] = total.Sum();
    }
}
