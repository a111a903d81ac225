using System.Drawing;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// Moves a picture by an affine or projective map, with Catmull-Rom's bicubic on premultiplied colours. It does not smooth,
/// so the map should not shrink. The picture's edge is blended with the fill over one pixel, which leaves neither steps nor a halo.
/// </summary>
internal sealed unsafe class WarpKernel : ITileKernel
{
    private const int Taps = 4;

    /// <summary>Less alpha than this rounds to 0 at any depth, and its colour would be rounding errors.</summary>
    private const float LeastAlpha = 1e-3f;

    /// <summary>Keeps the coordinates finite where a row crosses the horizon.</summary>
    private const float LeastDivisor = 1e-6f;

    private readonly RasterImage image;
    private readonly Color fill;
    private readonly bool isBlackAndWhite;
    private readonly TileWriter writer;

    /// <summary>From a pixel of the result to its position in the source, both counted from pixels' centres.</summary>
    private readonly Homography back;

    private WarpKernel(RasterImage image, Homography map, PixelLayout layout, Color fill, bool isBlackAndWhite)
    {
        (this.image, this.fill, this.isBlackAndWhite) = (image, fill, isBlackAndWhite);
        writer = new TileWriter(layout);
        back = Affine.Shift(0.5, 0.5).Then(map.Inverse).Then(Affine.Shift(-0.5, -0.5));
    }

    /// <summary>Nearly square, so that the upright window around a tile's source is small at any angle.</summary>
    public TileShape Shape => new(RowSources.Length, 96, 0);

    public static RasterImage Apply(
        RasterImage image, Homography map, Size size, Color fill, bool isBlackAndWhite, ParallelOptions? parallel)
    {
        int colours = fill.R == fill.G && fill.G == fill.B ? image.Layout.Colours : 3;
        int channels = colours + (image.HasAlpha || fill.A < 255 ? 1 : 0);
        var layout = new PixelLayout(size.Width, size.Height, channels, image.BitDepth);
        var kernel = new WarpKernel(image, map, layout, fill, isBlackAndWhite);
        TileDriver.Run(size.Width, size.Height, kernel, parallel);
        return image.WithWarped(layout, kernel.writer.Samples, map);
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        Tile window = WindowOf(tile);
        Planes source = window.ReadColours(image);
        float* sourceAlpha = image.HasAlpha ? window.ReadAlpha(image) : null;
        for (int colour = 0; image.HasAlpha && colour < source.Count; colour++)
        {
            Premultiply<V>(window, source[colour], sourceAlpha);
        }

        Planes colours = tile.NewPlanes(writer.Layout.Colours);
        float* alpha = writer.Layout.HasAlpha ? tile.NewPlane() : null;
        float* coverage = tile.NewPlane();
        var sources = new RowSources(tile);
        for (int y = 0; y < tile.Height; y++)
        {
            int row = tile.Offset(0, y);
            Locate<V>(tile, window, y, sources, coverage + row);
            for (int colour = 0; colour < colours.Count; colour++)
            {
                Interpolate(source[colour], window.Stride, sources, tile.Width, colours[colour] + row);
            }

            if (image.HasAlpha)
            {
                Interpolate(sourceAlpha, window.Stride, sources, tile.Width, alpha + row);
            }
        }

        Finish<V>(tile, colours, alpha, coverage);
        writer.Write<V>(tile, colours, alpha);
    }

    [MethodImpl(HotLoop)]
    private static void Premultiply<V>(in Tile window, float* colour, float* alpha)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = window.Cover(window.Margin);
        for (nint i = start; i < end; i += V.Count)
        {
            (V.Load(colour + i) * V.Load(alpha + i) * (1f / 255)).Store(colour + i);
        }
    }

    /// <summary>
    /// A pixel's four taps in a row are one vector, so nothing is gathered: four rows are summed, and then the sum's lanes.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void Interpolate(float* plane, nint stride, RowSources sources, nint count, float* result)
    {
        // The four taps' weights, as polynomials in the position's fraction.
        Vector128<float> cubic = Vector128.Create(-0.5f, 1.5f, -1.5f, 0.5f), square = Vector128.Create(1f, -2.5f, 2f, -0.5f);
        Vector128<float> linear = Vector128.Create(-0.5f, 0f, 0.5f, 0f), constant = Vector128.Create(0f, 1f, 0f, 0f);
        float* corner = plane - stride - 1, fractions = sources.Fractions, weights = sources.DownWeights;
        int* offsets = sources.Offsets;
        for (nint x = 0; x < count; x++)
        {
            float* taps = corner + offsets[x];
            float* down = weights + x;
            Vector128<float> sum = Vector128.Load(taps) * down[0];
            sum = MultiplyAdd(Vector128.Load(taps + stride), down[RowSources.Length], sum);
            sum = MultiplyAdd(Vector128.Load(taps + 2 * stride), down[2 * RowSources.Length], sum);
            sum = MultiplyAdd(Vector128.Load(taps + 3 * stride), down[3 * RowSources.Length], sum);
            float fraction = fractions[x];
            Vector128<float> across = MultiplyAdd(MultiplyAdd(MultiplyAdd(cubic, fraction, square), fraction, linear), fraction, constant);
            result[x] = Vector128.Sum(sum * across);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> MultiplyAdd(Vector128<float> values, float factor, Vector128<float> addend) =>
        Vector128.MultiplyAddEstimate(values, Vector128.Create(factor), addend);

    /// <summary>The part of the source that a tile needs. For a tile beyond the picture, it is the nearest edge.</summary>
    private Tile WindowOf(in Tile tile)
    {
        (double left, double top, double right, double bottom) = back.Bounds(tile.Left, tile.Top, tile.Width - 1, tile.Height - 1);
        (int x, int width) = Span(left, right, image.Width);
        (int y, int height) = Span(top, bottom, image.Height);
        return new Tile(tile.Scratch, tile.Index, x, y, width, height, Taps / 2, image.Width, image.Height);

        static (int Start, int Length) Span(double from, double to, int side)
        {
            int first = (int)Math.Clamp(Math.Floor(from), 0, side - 1);
            return (first, (int)Math.Clamp(Math.Ceiling(to), 0, side - 1) - first + 1);
        }
    }

    /// <summary>Finds where in the window each pixel of a row comes from, and how much of it the picture covers.</summary>
    [MethodImpl(HotLoop)]
    private void Locate<V>(in Tile tile, in Tile window, int row, RowSources sources, float* coverage)
        where V : unmanaged, ILanes<V>
    {
        // Counted from the window, coordinates are small enough for single precision.
        // Along the row each is (first + column * step) / (1 + column * stepW).
        (double startX, double startY) = back.Apply(tile.Left, tile.Top + row);
        double divisor = back.DivisorAt(tile.Left, tile.Top + row);
        V firstX = (float)(startX - window.Left), firstY = (float)(startY - window.Top);
        V stepX = (float)((back.Numerator.XX - window.Left * back.WX) / divisor);
        V stepY = (float)((back.Numerator.YX - window.Top * back.WX) / divisor);
        V stepW = (float)(back.WX / divisor);
        bool divides = back.WX != 0;
        V beforeX = -1f - window.Left, afterX = image.Width - window.Left;
        V beforeY = -1f - window.Top, afterY = image.Height - window.Top;
        V lastX = window.Width - 1, lastY = window.Height - 1, stride = window.Stride;
        for (nint i = 0; i < tile.Width; i += V.Count)
        {
            V column = V.Load(sources.Columns + i);
            V x = V.MultiplyAdd(column, stepX, firstX), y = V.MultiplyAdd(column, stepY, firstY);
            if (divides)
            {
                V scale = 1f / V.Max(V.MultiplyAdd(column, stepW, 1f), LeastDivisor);
                (x, y) = (x * scale, y * scale);
            }

            V coveredAcross = Lanes.Clamp<V>(V.Min(x - beforeX, afterX - x), 0f, 1f);
            (coveredAcross * Lanes.Clamp<V>(V.Min(y - beforeY, afterY - y), 0f, 1f)).Store(coverage + i);

            (x, y) = (Lanes.Clamp<V>(x, 0f, lastX), Lanes.Clamp<V>(y, 0f, lastY));
            V wholeX = V.Floor(x), wholeY = V.Floor(y);
            V.NumberAsBits(V.MultiplyAdd(wholeY, stride, wholeX)).Store((float*)sources.Offsets + i);
            (x - wholeX).Store(sources.Fractions + i);
            StoreWeights(y - wholeY, sources.DownWeights + i);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreWeights<V>(V fraction, float* weights)
        where V : unmanaged, ILanes<V>
    {
        V rest = 1f - fraction, outer = -0.5f * fraction * rest;
        V first = outer * rest, last = outer * fraction;
        V second = rest + last - 2f * first;
        first.Store(weights);
        second.Store(weights + RowSources.Length);
        (1f - second - outer).Store(weights + 2 * RowSources.Length);
        last.Store(weights + 3 * RowSources.Length);
    }

    /// <summary>Blends in the fill, and undoes the premultiplying.</summary>
    [MethodImpl(HotLoop)]
    private void Finish<V>(in Tile tile, Planes colours, float* alpha, float* coverage)
        where V : unmanaged, ILanes<V>
    {
        int end = tile.Cover(0).End;
        for (nint i = 0; alpha is not null && i < end; i += V.Count)
        {
            V own = image.HasAlpha ? V.Load(alpha + i) : 255f;
            V.MultiplyAdd(V.Load(coverage + i), own - fill.A, fill.A).Store(alpha + i);
        }

        ReadOnlySpan<float> levels = [fill.R, fill.G, fill.B];
        for (int colour = 0; colour < colours.Count; colour++)
        {
            float* plane = colours[colour];
            V level = levels[colour], beyond = levels[colour] * fill.A / 255;
            for (nint i = 0; i < end; i += V.Count)
            {
                V value = V.MultiplyAdd(V.Load(coverage + i), V.Load(plane + i) - beyond, beyond);
                if (alpha is not null)
                {
                    value = V.Select(V.Load(alpha + i) > LeastAlpha, 255f * value / V.Load(alpha + i), level);
                }

                (isBlackAndWhite ? (value > 127.5f) & 255f : value).Store(plane + i);
            }
        }
    }

    /// <summary>Where the pixels of one row come from.</summary>
    private readonly struct RowSources
    {
        /// <summary>A tile's width.</summary>
        public const int Length = 128;

        /// <summary>0, 1, 2 and so on.</summary>
        public readonly float* Columns;

        /// <summary>Of the window's pixel above and left of each position.</summary>
        public readonly int* Offsets;

        /// <summary>How far right of that pixel the position is.</summary>
        public readonly float* Fractions;

        /// <summary>The weights of the four rows, <see cref="Length"/> apart.</summary>
        public readonly float* DownWeights;

        public RowSources(in Tile tile)
        {
            Columns = tile.Scratch.Take<float>(Length);
            Offsets = tile.Scratch.Take<int>(Length);
            Fractions = tile.Scratch.Take<float>(Length);
            DownWeights = tile.Scratch.Take<float>(Taps * Length);
            for (int x = 0; x < Length; x++)
            {
                Columns[x] = x;
            }
        }
    }
}
