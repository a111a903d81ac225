using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Estimates a Gaussian blur from the median width of a picture's strong edges. Smoothing an edge of width w by s lowers its peak gradient by
/// w / sqrt(w^2 + s^2), whatever its contrast, so that ratio gives w.
/// </summary>
internal sealed unsafe class BlurEstimator(RasterImage image, Correction? correction = null) : SummingKernel(Bins)
{
    private const int Bins = 64;
    private const float BinWidth = 0.05f;
    private const float Smoothing = 1.5f;

    /// <summary>In levels a pixel after smoothing: a step of about 50 levels, or of 70 if it is blurred by 1.5.</summary>
    private const float LeastGradient = 12;

    /// <summary>The squared cosine between the gradients before and after smoothing, above which an edge is not texture.</summary>
    private const float LeastAgreement = 0.9f;

    private const int LeastEdgePixels = 40;

    /// <summary>Sharp photographs measure up to the first, from their lenses and their pixels' area. From the second on, the whole width is undone.</summary>
    private const double SharpWidth = 0.8, BlurredWidth = 1.05;

    /// <summary>The networks are trained on no wider blur, which has lost too much and is seldom Gaussian.</summary>
    private const double MostBlur = 1.6;

    private static readonly float[] Weights = Convolution.Gaussian(Smoothing, 4);

    public override TileShape Shape => TileShape.Reaching(6);

    /// <summary>The blur to undo, in pixels: 0 for a sharp picture, and for one with too few edges to tell.</summary>
    public double Estimate(ParallelOptions? parallel)
    {
        double[] counts = Sum(image.Width, image.Height, parallel);
        double rest = counts.Sum() / 2;
        if (2 * rest < LeastEdgePixels)
        {
            return 0;
        }

        int bin = 0;
        for (; counts[bin] < rest; bin++)
        {
            rest -= counts[bin];
        }

        double width = (bin + rest / counts[bin]) * BinWidth;
        double blur = Math.Min(width, MostBlur) * Ramp.Of(width, SharpWidth, BlurredWidth);

        // A Gaussian narrower than this does next to nothing on a grid of pixels.
        return blur < 0.3 ? 0 : blur;
    }

    [MethodImpl(HotLoop)]
    protected override void Add<V>(in Tile tile, Span<double> sums)
    {
        Planes colours = correction?.Read(tile, image) ?? tile.ReadColours(image);
        float* sharp = Luma.Of<V>(tile, colours), smooth = tile.NewPlane(), slope = tile.NewPlane(), counted = tile.NewInteriorPlane(3);
        tile.Whole(sharp).CopyTo(tile.Whole(smooth));
        Convolution.Separable<V>(tile, smooth, Weights, 2);
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(1);
        for (nint i = start; i < end; i += V.Count)
        {
            Convolution.Gradient<V>(smooth + i, stride, out V dx, out V dy);
            (dx * dx + dy * dy).Store(slope + i);
        }

        float* widths = stackalloc float[Lanes.MaxCount];
        (start, end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            // An edge's crest: the smoothed gradient peaks across it.
            Convolution.Gradient<V>(smooth + i, stride, out V dx, out V dy);
            V squared = V.Load(slope + i), isUpright = V.Abs(dx) > V.Abs(dy);
            V beside = V.Select(isUpright, V.Max(V.Load(slope + i - 1), V.Load(slope + i + 1)), V.Max(V.Load(slope + i - stride), V.Load(slope + i + stride)));
            Convolution.Gradient<V>(sharp + i, stride, out V sharpX, out V sharpY);
            V across = sharpX * dx + sharpY * dy;
            V isStraight = (across > 0f) & (across * across > LeastAgreement * squared * (sharpX * sharpX + sharpY * sharpY));
            V ratio = across / squared;
            (Smoothing / BinWidth / V.Sqrt(V.Max(ratio * ratio - 1f, 1e-3f))).Store(widths);
            for (uint edges = ((squared >= beside) & (squared > LeastGradient * LeastGradient) & isStraight & (V.Load(counted + i) > 0f)).ToBits(); edges != 0; edges &= edges - 1)
            {
                sums[Math.Min((int)widths[BitOperations.TrailingZeroCount(edges)], Bins - 1)]++;
            }
        }
    }
}
