namespace ImageFilters;

/// <summary>Adds so much of each part of a <see cref="Correction"/> to its picture.</summary>
internal sealed unsafe class CorrectionKernel(
    RasterImage image, Correction correction, double cleaning, double sharpening, double clippedSigma) : ITileKernel
{
    private const int Reach = 2;

    /// <summary>
    /// The share that is cut off of what the detail adds beyond the pixels nearby. All of it would flatten thin lines, and none would
    /// draw halos.
    /// </summary>
    private const float OvershootCut = 0.6f;

    private readonly TileWriter writer = new(image.Layout);

    public TileShape Shape => sharpening > 0 ? TileShape.Reaching(Reach) : new(1024, 16, 0);

    public byte[] Apply(ParallelOptions? parallel)
    {
        TileDriver.Run(image.Width, image.Height, this, parallel);
        return writer.Samples;
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        Planes colours = correction.Read(tile, image, cleaning);
        if (sharpening > 0)
        {
            float* detail = correction.ReadDetail(tile, sharpening);
            CutOvershoot<V>(tile, Luma.Of<V>(tile, colours), detail);
            Luma.Add<V>(detail, colours, tile.Cover(0));
        }

        ClippedNoise.RemoveBias<V>(tile, colours, (float)clippedSigma);
        writer.Write<V>(tile, colours, image.HasAlpha ? tile.ReadAlpha(image) : null);
    }

    [MethodImpl(HotLoop)]
    private static void CutOvershoot<V>(in Tile tile, float* luma, float* detail)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            Lanes.Range(luma + i, tile.Stride, Reach, out V least, out V most);
            V level = V.Load(luma + i), sharp = level + V.Load(detail + i);
            (sharp + OvershootCut * (Lanes.Clamp(sharp, least, most) - sharp) - level).Store(detail + i);
        }
    }
}
