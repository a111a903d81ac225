namespace ImageFilters;

/// <summary>255 n / 36, where n is the number of links within the local graph's central component.</summary>
internal sealed unsafe class LinkCountKernel(RasterImage image, double threshold) : EdgeKernel(image)
{
    [MethodImpl(HotLoop)]
    protected override float* Draw<V>(in Tile tile)
    {
        float* links = LocalGraph.Build<V>(tile, tile.ReadColours(Image), threshold, 0).CountLinks<V>(0);
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            (V.Load(links + i) * 255f / (float)LocalGraph.Pairs).Store(links + i);
        }

        return links;
    }
}
