namespace ImageFilters;

/// <summary>
/// Undoes a Gaussian blur K of the luma with the first terms of its inverse, 1 + (1 - K) + (1 - K)^2 + ...; stopping early is the regularisation.
/// The detail that this adds is itself smoothed a little: the finest frequencies did not survive the blur, so all that is there is what the denoiser left.
/// What would rise above the brightest pixel nearby, or sink below the darkest, is mostly cut off: that is where halos come from.
/// </summary>
internal sealed unsafe class DeblurKernel(double blur, double strength) : FilterKernel
{
    private const int Terms = 4;
    private const int Near = 2;
    private const float Overshoot = 0.4f;

    private readonly float[] weights = Convolution.Gaussian(blur, (int)Math.Ceiling(3 * blur));
    private readonly float[] damping = Convolution.Gaussian(0.55 * blur, Near);

    protected override int Reach => Near + Terms * (weights.Length / 2);

    [MethodImpl(HotLoop)]
    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        float* luma = Luma.Of<V>(tile, source), term = tile.NewPlane(), blurred = tile.NewPlane(), detail = tile.NewZeroPlane();
        tile.Whole(luma).CopyTo(tile.Whole(term));
        for (int left = Terms - 1; left >= 0; left--)
        {
            tile.Whole(term).CopyTo(tile.Whole(blurred));
            Convolution.Separable<V>(tile, blurred, weights, Near + left * (weights.Length / 2));
            (int first, int last) = tile.Cover(Near + left * (weights.Length / 2));
            for (nint i = first; i < last; i += V.Count)
            {
                V next = V.Load(term + i) - V.Load(blurred + i);
                next.Store(term + i);
                next.AddTo(detail + i);
            }
        }

        Convolution.Separable<V>(tile, detail, damping, 0);
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            V level = V.Load(luma + i), darkest = level, brightest = level;
            for (int y = -Near; y <= Near; y++)
            {
                for (float* at = luma + i + tile.Offset(-Near, y), stop = at + 2 * Near; at <= stop; at++)
                {
                    (darkest, brightest) = (V.Min(darkest, V.Load(at)), V.Max(brightest, V.Load(at)));
                }
            }

            V sharp = level + (float)strength * V.Load(detail + i), bounded = Lanes.Clamp(sharp, darkest, brightest);
            (bounded + Overshoot * (sharp - bounded) - level).Store(detail + i);
        }

        for (int colour = 0; colour < source.Count; colour++)
        {
            for (nint i = start; i < end; i += V.Count)
            {
                V.Load(detail + i).AddTo(source[colour] + i);
            }
        }

        return source;
    }
}
