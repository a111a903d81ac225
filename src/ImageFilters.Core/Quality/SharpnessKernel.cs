namespace ImageFilters;

/// <summary>Zhu and Milanfar 2010: the sum of s1 R over the whole 8x8 patches whose coherence R is too high for noise.</summary>
internal sealed unsafe class SharpnessKernel(RasterImage image) : SummingKernel(1)
{
    public const int Patch = 8;

    /// <summary>Pure noise passes this once in a thousand patches.</summary>
    private static readonly float Anisotropic =
        Math.Pow(0.001, 1.0 / (Patch * Patch - 1)) is var root ? (float)Math.Sqrt((1 - root) / (1 + root)) : 0;

    public override TileShape Shape => new(30 * Patch, 4 * Patch, Patch);

    [MethodImpl(HotLoop)]
    protected override void Add<V>(in Tile tile, Span<double> sums)
    {
        float* grey = MeasuredGrey.Read<V>(tile, image);
        float* column = tile.NewPlane();
        for (int x = 0; x < tile.Stride; x++)
        {
            column[x] = x % Patch;
        }

        Planes strips = tile.NewPlanes(3), patches = tile.NewPlanes(3);
        int width = tile.Width / Patch * Patch;
        V total = 0f;
        for (int top = 0; top + Patch <= tile.Height; top += Patch)
        {
            for (int x = 0; x < width; x += V.Count)
            {
                SumColumn(grey + tile.Offset(x, top), tile.Stride, V.Load(column + x)).Store(strips, x);
            }

            for (int product = 0; product < 3; product++)
            {
                Convolution.Along<V>(strips[product], 1, [1, 1, 1, 1, 1, 1, 1, 1], patches[product], (0, width));
            }

            for (int x = 0; x < width; x += V.Count)
            {
                var patch = StructureTensor<V>.Load(patches, x);
                V startsAPatch = (V.Load(column + x) < 1f) & V.FromBits((1u << Math.Min(width - x, V.Count)) - 1);
                total += (patch.S1 * patch.Coherence) & (patch.Coherence > Anisotropic) & startsAPatch;
            }
        }

        sums[0] = total.Sum();
    }

    /// <summary>Gradients stay within the patch: central differences inside, and one-sided on its edge.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Colour<V> SumColumn<V>(float* top, int stride, V column)
        where V : unmanaged, ILanes<V>
    {
        V isFirst = column < 1f, isLast = column > Patch - 2f;
        V scale = V.Select(isFirst | isLast, 1f, 0.5f);
        Colour<V> sum = default;
        for (int y = 0; y < Patch; y++)
        {
            float* at = top + y * stride;
            int above = Math.Max(y - 1, 0), below = Math.Min(y + 1, Patch - 1);
            V dx = scale * (V.Select(isLast, V.Load(at), V.Load(at + 1)) - V.Select(isFirst, V.Load(at), V.Load(at - 1)));
            V dy = 1f / (below - above) * (V.Load(top + below * stride) - V.Load(top + above * stride));
            sum += StructureTensor<V>.Products(dx, dy);
        }

        return sum;
    }
}
