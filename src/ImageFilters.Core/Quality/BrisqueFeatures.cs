using System.Numerics;

namespace ImageFilters;

/// <summary>
/// BRISQUE's 36 features (Mittal, Moorthy and Bovik 2012), as its MATLAB release computes them: the shapes of the distributions of
/// locally normalised grey and of its products with four neighbours, at full and at half size.
/// </summary>
internal static unsafe class BrisqueFeatures
{
    public const int Count = 36;

    private const int Radius = 3, BandRows = 32;

    /// <summary>For each distribution: the sums of squares and the counts below and above zero, and the sum of magnitudes.</summary>
    private const int Sums = 5;

    private static readonly (int Down, int Across)[] Neighbours = [(0, 1), (1, 0), (1, 1), (-1, 1)];

    private static readonly double[] Bell =
        [.. Enumerable.Range(-Radius, 2 * Radius + 1).Select(offset => Math.Exp(-offset * offset / (2 * Math.Pow(7.0 / 6, 2))))];

    private static readonly double[] Window = [.. Bell.Select(weight => weight / Bell.Sum())];

    /// <summary>
    /// A generalised Gaussian's shape a, from 0.2 to 10, and its ratio of moments Gamma(2/a)^2 / (Gamma(1/a) Gamma(3/a)).
    /// </summary>
    private static readonly (double Shape, double Ratio)[] Shapes =
        [.. Enumerable.Range(200, 9801).Select(step => step / 1000.0)
            .Select(a => (a, Math.Exp(2 * LogGamma(2 / a) - LogGamma(1 / a) - LogGamma(3 / a))))];

    public static double[] Of(RasterImage image, ParallelOptions? parallel)
    {
        using FloatPicture grey = new FloatPicture(image.Width, image.Height, 1)
            .Filled(picture => TileDriver.Run(image.Width, image.Height, new GreyKernel(image, picture), parallel));
        using FloatPicture half = new FloatPicture((image.Width + 1) / 2, (image.Height + 1) / 2, 1)
            .Filled(picture => TileDriver.ForEach(picture.Height, parallel, (y, scratch) => HalveRow(grey, picture, y, scratch)));
        return [.. OfScale(grey, parallel), .. OfScale(half, parallel)];
    }

    /// <summary>Moment matching: fits a generalised Gaussian to the first distribution, and an asymmetric one to each other.</summary>
    private static List<double> OfScale(FloatPicture grey, ParallelOptions? parallel)
    {
        double[][] bands = new double[(grey.Height - 1) / BandRows + 1][];
        TileDriver.ForEach(bands.Length, parallel, (band, scratch) => bands[band] = SumBand(grey, band * BandRows, scratch));
        double pixels = (double)grey.Width * grey.Height;
        List<double> features = [];
        foreach (double[] sums in bands.Aggregate((total, band) => [.. total.Zip(band, (a, b) => a + b)]).Chunk(Sums))
        {
            (double left, double right) = (Math.Sqrt(sums[0] / sums[1]), Math.Sqrt(sums[2] / sums[3]));
            double squares = (sums[0] + sums[2]) / pixels;
            double ratio = Math.Pow(sums[4] / pixels, 2) / squares, skew = left / right;
            if (features.Count == 0)
            {
                features.AddRange(Shapes.MinBy(shape => Math.Abs(1 / shape.Ratio - 1 / ratio)).Shape, squares);
                continue;
            }

            ratio *= (skew * skew * skew + 1) * (skew + 1) / Math.Pow(skew * skew + 1, 2);
            (double shape, double fitted) = Shapes.MinBy(shape => Math.Abs(shape.Ratio - ratio));
            features.AddRange(shape, (right - left) * Math.Sqrt(fitted), left * left, right * right);
        }

        return features;
    }

    /// <summary>Neighbours wrap around the borders.</summary>
    [MethodImpl(HotLoop)]
    private static double[] SumBand(FloatPicture grey, int top, Scratch scratch)
    {
        int width = grey.Width, rows = Math.Min(BandRows, grey.Height - top), pitch = width + Lanes.MaxCount;
        double* normalised = scratch.Take<double>((rows + 2L) * pitch) + pitch, work = scratch.Take<double>(2L * (pitch + 2 * Radius));
        for (int y = -1; y <= rows; y++)
        {
            NormaliseRow(grey, (top + y + grey.Height) % grey.Height, normalised + y * pitch, work);
            normalised[y * pitch + width] = normalised[y * pitch];
        }

        double[] sums = new double[Sums * (1 + Neighbours.Length)];
        for (int which = 0; which <= Neighbours.Length; which++)
        {
            nint offset = which == 0 ? 0 : Neighbours[which - 1].Down * pitch + Neighbours[which - 1].Across;
            double below = 0, belowCount = 0, above = 0, aboveCount = 0, magnitudes = 0;
            for (int y = 0; y < rows; y++)
            {
                for (double* at = normalised + y * pitch, end = at + width; at < end; at++)
                {
                    double value = which == 0 ? *at : *at * at[offset], low = double.MinNative(value, 0), high = double.MaxNative(value, 0);
                    (below, above, magnitudes) = (below + low * low, above + high * high, magnitudes + (high - low));
                    (belowCount, aboveCount) = (belowCount + (value < 0 ? 1 : 0), aboveCount + (value > 0 ? 1 : 0));
                }
            }

            ((ReadOnlySpan<double>)[below, belowCount, above, aboveCount, magnitudes]).CopyTo(sums.AsSpan(which * Sums));
        }

        return sums;
    }

    /// <summary>
    /// (I - mean) / (deviation + 1) under a 7x7 Gaussian, with zeros beyond the border. The deviation is a small difference of large sums,
    /// hence doubles.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void NormaliseRow(FloatPicture grey, int y, double* result, double* work)
    {
        int width = grey.Width, length = width + Lanes.MaxCount + 2 * Radius;
        new Span<double>(work, 2 * length).Clear();
        double* levels = work + Radius, squares = levels + length;
        for (int row = Math.Max(0, y - Radius); row <= Math.Min(grey.Height - 1, y + Radius); row++)
        {
            float* source = grey.Row(0, row);
            double weight = Window[row - y + Radius];
            for (int x = 0; x < width; x++)
            {
                levels[x] += weight * source[x];
                squares[x] += weight * source[x] * source[x];
                result[x] = row == y ? source[x] : result[x];
            }
        }

        for (int x = 0; x < width; x += Vector<double>.Count)
        {
            Vector<double> mean = default, square = default;
            for (int tap = 0; tap < Window.Length; tap++)
            {
                mean += Window[tap] * Vector.Load(levels + x + tap - Radius);
                square += Window[tap] * Vector.Load(squares + x + tap - Radius);
            }

            Vector<double> deviation = Vector.SquareRoot(Vector.Abs(square - mean * mean));
            ((Vector.Load(result + x) - mean) / (deviation + Vector<double>.One)).Store(result + x);
        }
    }

    /// <summary>
    /// MATLAB's antialiased bicubic, with the border mirrored. Its weights are multiples of 1/256, so floats hold the result.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void HalveRow(FloatPicture source, FloatPicture half, int y, Scratch scratch)
    {
        ReadOnlySpan<double> weights = [-3, -9, 29, 111, 111, 29, -9, -3];
        double* column = scratch.Take<double>(source.Width);
        new Span<double>(column, source.Width).Clear();
        for (int tap = 0; tap < weights.Length; tap++)
        {
            float* row = source.Row(0, Tile.Mirrored(2 * y - 3 + tap, 0, source.Height));
            for (int x = 0; x < source.Width; x++)
            {
                column[x] += weights[tap] * row[x];
            }
        }

        for (int x = 0; x < half.Width; x++)
        {
            double sum = 0;
            for (int tap = 0; tap < weights.Length; tap++)
            {
                sum += weights[tap] * column[Tile.Mirrored(2 * x - 3 + tap, 0, source.Width)];
            }

            half.Row(0, y)[x] = (float)(sum / 65536);
        }
    }

    /// <summary>
    /// Stirling's series, after stepping up to where it is good to 1e-12. .NET has no gamma function, and Core takes no library into a
    /// user's session.
    /// </summary>
    private static double LogGamma(double x) => x < 20
        ? LogGamma(x + 1) - Math.Log(x)
        : (x - 0.5) * Math.Log(x) - x + Math.Log(Math.Tau) / 2 + 1 / (12 * x) - 1 / (360 * Math.Pow(x, 3)) + 1 / (1260 * Math.Pow(x, 5));

    private sealed class GreyKernel(RasterImage image, FloatPicture grey) : ITileKernel
    {
        public TileShape Shape => TileShape.Reaching(0);

        public void Run<V>(in Tile tile)
            where V : unmanaged, ILanes<V> => grey.Write(tile, new Planes(MeasuredGrey.Read<V>(tile, image)));
    }
}
