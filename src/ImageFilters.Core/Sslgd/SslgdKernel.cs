namespace ImageFilters;

/// <summary>
/// (1 - beta) times the 3x3 mean plus beta times FNRM, where beta is looked up by the number of links in the centre's component.
/// </summary>
internal sealed unsafe class SslgdKernel(float[] betas, double threshold) : FilterKernel
{
    protected override int Reach => FnrmKernel.FullReach;

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        float* shares = LocalGraph.Build<V>(tile, source, threshold, around).CountLinks<V>(around);
        (int start, int end) = tile.Cover(around);
        for (nint i = start; i < end; i++)
        {
            shares[i] = betas[(int)shares[i]];
        }

        Planes fuzzy = FnrmKernel.Smooth<V>(tile, source, around);
        for (int colour = 0; colour < source.Count; colour++)
        {
            float* mean = source[colour];
            Convolution.Separable<V>(tile, mean, [1f / 3, 1f / 3, 1f / 3], around);
            for (nint i = start; i < end; i += V.Count)
            {
                (V.Load(shares + i) * (V.Load(fuzzy[colour] + i) - V.Load(mean + i))).AddTo(mean + i);
            }
        }

        return source;
    }
}
