namespace ImageFilters;

/// <summary>
/// Sorts the neighbourhood of each output pixel into a bucket by the angle, strength and coherence of its luma gradients, as RAISR does.
/// There are two views, a narrow one on 2x2 differences and a wide one on central differences, which err in different places.
/// A third, <see cref="ClassifyPattern"/>, tells what gradients cannot: on which side of an edge the pixel lies.
/// </summary>
internal readonly unsafe struct StructureHash
{
    public const int Views = 3;
    public const int PatternView = 2;
    public const int Buckets = Angles * 4 * 3;
    public const int Reach = WindowRadius + 1;

    private const int Angles = 24;
    private const int WindowRadius = 3;

    private readonly Tile tile;
    private readonly Planes products;
    private readonly bool isNarrow;

    private StructureHash(in Tile tile, bool isNarrow)
    {
        this.tile = tile;
        this.isNarrow = isNarrow;
        products = tile.NewPlanes(3);
    }

    [MethodImpl(HotLoop)]
    public static StructureHash Of<V>(in Tile tile, float* luma, int view)
        where V : unmanaged, ILanes<V>
    {
        var hash = new StructureHash(tile, isNarrow: view == 0);
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(WindowRadius);
        for (nint i = start; i < end; i += V.Count)
        {
            float* at = luma + i;
            V falling = V.Load(at + stride + 1) - V.Load(at), rising = V.Load(at + 1) - V.Load(at + stride);
            V dx = hash.isNarrow ? falling + rising : V.Load(at + 1) - V.Load(at - 1), dy = hash.isNarrow ? falling - rising : V.Load(at + stride) - V.Load(at - stride);
            StructureTensor<V>.Products(0.5f * dx, 0.5f * dy).Store(hash.products, i);
        }

        return hash;
    }

    /// <summary>Writes which of its eight neighbours lie on the other side of their 3x3 mean from each pixel, as the bits of a bucket.</summary>
    [MethodImpl(HotLoop)]
    public static void ClassifyPattern<V>(in Tile tile, float* luma, float* buckets)
        where V : unmanaged, ILanes<V>
    {
        tile.Whole(luma).CopyTo(tile.Whole(buckets));
        Convolution.Separable<V>(tile, buckets, [1, 1, 1], 0);
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            // The half level keeps whole-numbered pixels clear of a tie.
            V sum = V.Load(buckets + i) + 0.5f, centre = 9f * V.Load(luma + i) - sum, pattern = 0f;
            for (int node = 0; node < 9; node += node == 3 ? 2 : 1)
            {
                pattern += pattern + ((centre * (9f * V.Load(luma + i + tile.Offset(node % 3 - 1, node / 3 - 1)) - sum) < 0f) & 1f);
            }

            pattern.Store(buckets + i);
        }
    }

    /// <summary>Writes the bucket of the position (x, y) away from each pixel.</summary>
    [MethodImpl(HotLoop)]
    public void Classify<V>(double x, double y, float* buckets)
        where V : unmanaged, ILanes<V>
    {
        int used = tile.Scratch.Used;
        Planes tensor = tile.NewPlanes(3);
        float* across = tile.NewPlane();
        (float[] alongRow, float[] alongColumn) = (Window(x), Window(y));
        for (int product = 0; product < 3; product++)
        {
            Convolution.Along<V>(products[product] - WindowRadius, 1, alongRow, across, tile.Cover(WindowRadius));
            Convolution.Along<V>(across - WindowRadius * tile.Stride, tile.Stride, alongColumn, tensor[product], tile.Cover(0));
        }

        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            // The way round a diamond, from 0 to 4, stands in for the angle: it rises with it and needs no arctangent.
            var structure = StructureTensor<V>.Load(tensor, i);
            V side = structure.Cos / V.Max(V.Abs(structure.Cos) + V.Abs(structure.Sin), 1e-9f);
            V angle = V.Floor(V.Select(structure.Sin < 0f, 3f + side, 1f - side) * (Angles / 4f) + 0.5f);
            V strength = ((structure.S1 > 5f) & 1f) + ((structure.S1 > 14f) & 1f) + ((structure.S1 > 28f) & 1f);
            V coherence = ((structure.Coherence > 0.3f) & 1f) + ((structure.Coherence > 0.55f) & 1f);
            ((angle & (angle < (float)Angles)) * 12f + strength * 3f + coherence).Store(buckets + i);
        }

        tile.Scratch.Used = used;
    }

    /// <summary>A Gaussian about a position. The narrow view's gradients lie half a pixel on.</summary>
    private float[] Window(double position)
    {
        (double centre, double sigma) = isNarrow ? (position - 0.5, 0.65) : (position, 1.0);
        return Convolution.Normalised([.. Enumerable.Range(-WindowRadius, 2 * WindowRadius + 1).Select(tap => Math.Exp(-Math.Pow((tap - centre) / sigma, 2) / 2))]);
    }
}
