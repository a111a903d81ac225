namespace ImageFilters;

/// <summary>
/// One step of forward-and-backward diffusion, per channel. With s the gradient in units of the channel's mean gradient, the conductance is
/// 1 / (1 + s^4) - (1/6) / (1 + (s - 3)^2): weak gradients flatten, and those near 3 steepen.
/// </summary>
internal sealed unsafe class DiffusionKernel(double[] meanGradients) : FilterKernel
{
    public const int Steps = 8;

    private const float Backward = 3, StepSize = 0.1f;
    private const double LeastMeanGradient = 0.5;

    protected override int Reach => 2;

    public static DiffusionKernel For(RasterImage image, ParallelOptions? parallel)
    {
        double[] sums = new GradientSum(HiddenColour.Fill(image, parallel)).Sum(image.Width, image.Height, parallel);
        return new([.. sums.Select(sum => Math.Max(sum / image.Layout.Pixels, LeastMeanGradient))]);
    }

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        Planes result = tile.NewPlanes(source.Count);
        float* conductance = tile.NewPlane();
        nint stride = tile.Stride;
        for (int colour = 0; colour < source.Count; colour++)
        {
            float* u = source[colour], next = result[colour];
            V scale = (float)Math.Pow(meanGradients[colour], -2);
            (int start, int end) = tile.Cover(around + 1);
            for (nint i = start; i < end; i += V.Count)
            {
                V squared = scale * (SquaredSlope<V>(u + i, 1) + SquaredSlope<V>(u + i, stride));
                V backward = 1 / (2 * Backward) / (1f + Lanes.Square(V.Sqrt(squared) - Backward));
                (1f / (1f + squared * squared) - backward).Store(conductance + i);
            }

            (start, end) = tile.Cover(around);
            for (nint i = start; i < end; i += V.Count)
            {
                V flow = Flow<V>(u + i, conductance + i, 1) + Flow<V>(u + i, conductance + i, stride);
                (V.Load(u + i) + StepSize / 2 * flow).Store(next + i);
            }
        }

        return result;
    }

    /// <summary>Zero at a peak or a trough (Welk et al. 2009), so that those never grow. Central differences would overshoot.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V SquaredSlope<V>(float* u, nint step)
        where V : unmanaged, ILanes<V> => V.Max((V.Load(u + step) - V.Load(u)) * (V.Load(u) - V.Load(u - step)), 0f);

    [MethodImpl(AggressiveInlining)]
    private static V Flow<V>(float* u, float* c, nint step)
        where V : unmanaged, ILanes<V> =>
        (V.Load(c) + V.Load(c + step)) * (V.Load(u + step) - V.Load(u)) + (V.Load(c) + V.Load(c - step)) * (V.Load(u - step) - V.Load(u));

    private sealed class GradientSum(RasterImage image) : SummingKernel(image.Layout.Colours)
    {
        public override TileShape Shape => TileShape.Reaching(1);

        [MethodImpl(HotLoop)]
        protected override void Add<V>(in Tile tile, Span<double> sums)
        {
            Planes planes = tile.ReadColours(image);
            float* counted = tile.NewInteriorPlane(0);
            (int start, int end) = tile.Cover(0);
            for (int colour = 0; colour < planes.Count; colour++)
            {
                V total = 0f;
                for (nint i = start; i < end; i += V.Count)
                {
                    Convolution.Gradient(planes[colour] + i, tile.Stride, out V dx, out V dy);
                    total += V.Sqrt(dx * dx + dy * dy) & (V.Load(counted + i) > 0f);
                }

                sums[colour] = total.Sum();
            }
        }
    }
}
