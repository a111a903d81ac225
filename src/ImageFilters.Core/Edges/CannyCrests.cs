namespace ImageFilters;

/// <summary>
/// Canny's first steps: the gradient's magnitude after a Gaussian of root 2, stored with a minus sign unless it peaks across the edge.
/// </summary>
internal sealed unsafe class CannyCrests(RasterImage image, FloatPicture magnitudes) : ITileKernel
{
    private static readonly float[] Weights = Convolution.Gaussian(Math.Sqrt(2));

    private readonly Lock gate = new();

    public TileShape Shape => TileShape.Reaching(Weights.Length / 2 + 2);

    public float Largest { get; private set; }

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        float* smooth = MeasuredGrey.Read<V>(tile, image), slope = tile.NewPlane(), crests = tile.NewPlane();
        Convolution.Separable<V>(tile, smooth, Weights, 2);
        tile.RepeatEdges(smooth);
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(1);
        for (nint i = start; i < end; i += V.Count)
        {
            Convolution.Gradient(smooth + i, stride, out V dx, out V dy);
            V.Sqrt(dx * dx + dy * dy).Store(slope + i);
        }

        tile.RepeatEdges(slope);
        float* counted = tile.NewInteriorPlane(0);
        V largest = 0f;
        (start, end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            // The gradient's line meets the 3x3 ring between a neighbour on an axis and a diagonal one.
            Convolution.Gradient(smooth + i, stride, out V dx, out V dy);
            V isSteep = V.Abs(dy) > V.Abs(dx), isFalling = dx * dy > 0f;
            V share = V.Min(V.Abs(dx), V.Abs(dy)) / V.Max(V.Max(V.Abs(dx), V.Abs(dy)), 1e-20f), own = V.Load(slope + i);
            V isCrest = (own >= OnRing(slope + i, 1, stride, isSteep, isFalling, share))
                & (own > OnRing(slope + i, -1, -stride, isSteep, isFalling, share));
            V.Select(isCrest, own, -own).Store(crests + i);
            largest = V.Max(largest, own & (V.Load(counted + i) > 0f));
        }

        magnitudes.Write(tile, new Planes(crests));
        largest.Store(slope);
        lock (gate)
        {
            foreach (float lane in new Span<float>(slope, V.Count))
            {
                Largest = Math.Max(Largest, lane);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V OnRing<V>(float* at, nint right, nint down, V isSteep, V isFalling, V share)
        where V : unmanaged, ILanes<V>
    {
        V axial = V.Select(isSteep, V.Load(at + down), V.Load(at + right));
        V rising = V.Select(isSteep, V.Load(at - right + down), V.Load(at + right - down));
        V diagonal = V.Select(isFalling, V.Load(at + right + down), rising);
        return axial + share * (diagonal - axial);
    }
}
