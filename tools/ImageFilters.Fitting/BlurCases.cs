using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImageFilters.Fitting;

/// <summary>Blurs 8-bit pictures in linear light, as a camera would, and adds noise of 2. It shares no code with what it tests.</summary>
public static class BlurCases
{
    private const double Noise = 2;

    /// <summary>Within a square of so many pixels the blur is the same.</summary>
    private const int Block = 64;

    /// <summary>Shakes a picture along a random path with inertia.</summary>
    /// <param name="sharp">The picture.</param>
    /// <param name="length">The path's extent in pixels, across or down, whichever is more.</param>
    /// <param name="seed">Decides the path and the noise.</param>
    /// <param name="roll">How far the camera's turning moves a corner meanwhile, in pixels.</param>
    public static RasterImage Shake(RasterImage sharp, double length, int seed, double roll = 0)
    {
        const int Steps = 256;
        var random = new Random(seed);
        var velocity = Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble());
        double jolt = 0.05 + 0.15 * random.NextDouble();
        var path = new Complex[Steps];
        for (int step = 1; step < Steps; step++)
        {
            velocity = 0.99 * velocity + jolt * new Complex(Normal(random), Normal(random));
            path[step] = path[step - 1] + velocity;
        }

        Complex mean = path.Aggregate(Complex.Add) / Steps, middle = new Complex(sharp.Width, sharp.Height) / 2;
        double scale = length / Math.Max(Extent(path.Select(point => point.Real)), Extent(path.Select(point => point.Imaginary)));
        Complex turn = Complex.ImaginaryOne * roll / middle.Magnitude;
        return Blur(sharp, random, place =>
            path.Select((point, step) => (point - mean) * scale + (place - middle) * turn * (step / (Steps - 1.0) - 0.5)));

        static double Extent(IEnumerable<double> values) => values.Max() - values.Min();
    }

    /// <summary>Blurs a picture by a disc.</summary>
    public static RasterImage Defocus(RasterImage sharp, double radius, int seed)
    {
        // A sunflower's seeds fill a disc evenly. Sharing each among four pixels adds a variance of 1 / 6, which the radius allows for.
        const int Points = 1500;
        double goldenAngle = Math.PI * (3 - Math.Sqrt(5)), inner = Math.Sqrt(radius * radius - 1 / 3.0);
        Complex[] disc = [.. Enumerable.Range(0, Points).Select(Seed)];
        return Blur(sharp, new Random(seed), _ => disc);

        Complex Seed(int at) => Complex.FromPolarCoordinates(inner * Math.Sqrt((at + 0.5) / Points), at * goldenAngle);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RasterImage Blur(RasterImage sharp, Random random, Func<Complex, IEnumerable<Complex>> offsetsAt)
    {
        (int width, int height, int channels) = (sharp.Width, sharp.Height, sharp.Channels);
        float[] lights = [.. Enumerable.Range(0, 256).Select(level => (float)ToLight(level / 255.0))];
        float[] light = Array.ConvertAll(sharp.Samples, level => lights[level]), sums = new float[light.Length];
        for (int top = 0; top < height; top += Block)
        {
            for (int left = 0; left < width; left += Block)
            {
                foreach (((int right, int down), float weight) in Weights([.. offsetsAt(new(left + Block / 2, top + Block / 2))]))
                {
                    for (int y = top; y < Math.Min(height, top + Block); y++)
                    {
                        int row = Math.Clamp(y - down, 0, height - 1) * width * channels;
                        AddMoved(light.AsSpan(row, width * channels), sums.AsSpan(y * width * channels), left, right, channels, weight);
                    }
                }
            }
        }

        return new(sharp.Layout, Array.ConvertAll(sums, sum => byte.CreateSaturating(255 * ToLevel(sum) + Noise * Normal(random) + 0.5)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMoved(ReadOnlySpan<float> row, Span<float> sums, int left, int right, int channels, float weight)
    {
        (int at, int end, int shift) = (left * channels, Math.Min(row.Length, (left + Block) * channels), right * channels);
        for (; at >= shift && at + Vector<float>.Count <= Math.Min(end, row.Length + shift); at += Vector<float>.Count)
        {
            (new Vector<float>(sums[at..]) + weight * new Vector<float>(row[(at - shift)..])).CopyTo(sums[at..]);
        }

        for (; at < end; at++)
        {
            sums[at] += weight * row[Math.Clamp(at / channels - right, 0, row.Length / channels - 1) * channels + at % channels];
        }
    }

    private static Dictionary<(int X, int Y), float> Weights(Complex[] offsets)
    {
        Dictionary<(int X, int Y), float> weights = [];
        foreach (Complex offset in offsets)
        {
            for (int corner = 0; corner < 4; corner++)
            {
                (int x, int y) = ((int)Math.Floor(offset.Real) + corner % 2, (int)Math.Floor(offset.Imaginary) + corner / 2);
                double share = (1 - Math.Abs(offset.Real - x)) * (1 - Math.Abs(offset.Imaginary - y));
                weights[(x, y)] = weights.GetValueOrDefault((x, y)) + (float)(share / offsets.Length);
            }
        }

        return weights;
    }

    private static double ToLight(double level) => level <= 0.04045 ? level / 12.92 : Math.Pow((level + 0.055) / 1.055, 2.4);

    private static double ToLevel(double light) => light <= 0.0031308 ? light * 12.92 : 1.055 * Math.Pow(light, 1 / 2.4) - 0.055;

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
