using System.Numerics;

namespace ImageFilters;

/// <summary>The light of a part of a picture, in grey, on which its blur is estimated.</summary>
internal sealed unsafe class Luminance
{
    /// <summary>Clipped highlights are noted in squares of so many pixels.</summary>
    private const int ClipCell = 8;

    private Luminance(Plane light, double noise, Area[] clipped) => (Light, Noise, Clipped) = (light, noise, clipped);

    public Plane Light { get; }

    /// <summary>The standard deviation of its noise, in the same unit.</summary>
    public double Noise { get; }

    /// <summary>Where a colour has reached white, so that the light may have been any amount more.</summary>
    public Area[] Clipped { get; }

    public float Mean => (float)Moments(Light).Mean;

    public int Width => Light.Width;

    public int Height => Light.Height;

    /// <summary>It is scaled to a standard deviation of a quarter, so that a dark or a faint picture is treated as any other.</summary>
    /// <param name="scratch">Holds it.</param>
    /// <param name="image">The picture.</param>
    /// <param name="area">The part of it.</param>
    /// <param name="binning">Squares of so many pixels a side are averaged.</param>
    /// <param name="response">How its levels stand for light.</param>
    /// <param name="sigma">The noise of the picture's luma, from 0 to 255.</param>
    [MethodImpl(HotLoop)]
    public static Luminance Read(Scratch scratch, RasterImage image, Area area, int binning, ToneResponse response, double sigma)
    {
        var light = new Plane(scratch, area.Width / binning, area.Height / binning);
        (int channels, int green, int shift) = (image.Channels, image.Layout.Colours / 3, image.BitDepth == 8 ? 0 : 4);
        float[] table = new float[(image.Layout.MaxSample >> shift) + 1];
        for (int level = 0; level < table.Length; level++)
        {
            table[level] = response.Light(new Vector<float>(level / (table.Length - 1f)))[0] / (binning * binning);
        }

        HashSet<(int X, int Y)> clipped = [];
        int white = (int)(ToneResponse.ClippedLevel * image.Layout.MaxSample);
        light.Span.Clear();
        for (int y = 0; y < light.Height * binning; y++)
        {
            float* row = light.Row(y / binning);
            for (int x = 0, at = ((area.Top + y) * image.Width + area.Left) * channels; x < light.Width; x++)
            {
                for (int part = 0; part < binning; part++, at += channels)
                {
                    (int r, int g, int b) = (image.SampleAt(at), image.SampleAt(at + green), image.SampleAt(at + 2 * green));
                    row[x] += 0.3f * table[r >> shift] + 0.59f * table[g >> shift] + 0.11f * table[b >> shift];
                    if (g >= white && (x + y) % 2 == 0)
                    {
                        clipped.Add((x / ClipCell * ClipCell, y / binning / ClipCell * ClipCell));
                    }
                }
            }
        }

        (double mean, double deviation) = Moments(light);
        double slope = response.Slope(response.Level(new Vector<float>((float)mean)))[0];
        float gain = (float)(0.25 / Math.Max(deviation, 1e-3));
        foreach (ref float value in light.Span)
        {
            value *= gain;
        }

        Area[] cells = [.. clipped.Select(cell => new Area(cell.X, cell.Y, cell.X + ClipCell, cell.Y + ClipCell))];
        return new(light, gain * slope * sigma / 255 / binning, cells);
    }

    /// <summary>Smaller by a factor of at least 1.</summary>
    public Luminance Reduced(Scratch scratch, double factor)
    {
        if (factor == 1)
        {
            return this;
        }

        var lower = new Plane(scratch, (int)(Height / factor), Width);
        var reduced = new Plane(scratch, (int)(Width / factor), lower.Width);
        ReduceAndTranspose(scratch, Light, lower, factor);
        ReduceAndTranspose(scratch, lower, reduced, factor);
        return new(reduced, Noise / factor, Array.ConvertAll(Clipped, Covering));

        Area Covering(Area cell) => new(Less(cell.Left), Less(cell.Top), Less(cell.Right) + 1, Less(cell.Bottom) + 1);

        int Less(int pixels) => (int)(pixels / factor);
    }

    /// <summary>Where edges of all directions are densest, in shares of the width and the height.</summary>
    [MethodImpl(HotLoop)]
    public (double X, double Y) MostDetailedPlace()
    {
        const int Parts = 12;
        var tensors = new Vector3[Parts, Parts];
        for (int y = 0; y < Height - 1; y++)
        {
            float* row = Light.Row(y);
            for (int x = 0; x < Width - 1; x++)
            {
                // Each gradient counts by its magnitude and not by its square, so that a few lamps do not decide.
                (float across, float down) = (row[x + 1] - row[x], row[x + Width] - row[x]);
                float magnitude = MathF.Sqrt(across * across + down * down) + 1e-6f;
                tensors[y * Parts / Height, x * Parts / Width] += new Vector3(across * across, down * down, across * down) / magnitude;
            }
        }

        var inner = Enumerable.Range(1, Parts - 2).SelectMany(y => Enumerable.Range(1, Parts - 2).Select(x => (X: x, Y: y)));
        (int column, int line) = inner.MaxBy(part =>
        {
            Vector3 sum = Enumerable.Range(0, 9)
                .Aggregate(Vector3.Zero, (sum, at) => sum + tensors[part.Y - 1 + at / 3, part.X - 1 + at % 3]);
            return sum.X * sum.Y - sum.Z * sum.Z;
        });
        return ((column + 0.5) / Parts, (line + 0.5) / Parts);
    }

    [MethodImpl(HotLoop)]
    private static (double Mean, double Deviation) Moments(Plane plane)
    {
        double sum = 0, squares = 0;
        foreach (float value in plane.Span)
        {
            (sum, squares) = (sum + value, squares + value * value);
        }

        return (sum / plane.Length, Math.Sqrt(Math.Max(0, squares / plane.Length - sum * sum / plane.Length / plane.Length)));
    }

    /// <summary>Each column of the target is a mean of the source's rows, weighted by the Catmull-Rom cubic.</summary>
    [MethodImpl(HotLoop)]
    private static void ReduceAndTranspose(Scratch scratch, Plane source, Plane target, double factor)
    {
        var sums = new Plane(scratch, source.Width, 1);
        for (int column = 0; column < target.Width; column++)
        {
            double middle = (column + 0.5) * factor - 0.5;
            float total = 0;
            sums.Span.Clear();
            for (int y = Math.Max(0, (int)(middle - 2 * factor) + 1); y <= Math.Min(source.Height - 1, middle + 2 * factor); y++)
            {
                float t = (float)(Math.Abs(y - middle) / factor);
                float weight = t < 1 ? 1 + t * t * (1.5f * t - 2.5f) : 2 - t * (4 - t * (2.5f - 0.5f * t));
                total += weight;
                for (nint x = 0, row = y * source.Width; x < source.Width; x += Plane.Step)
                {
                    sums[x] += source[row + x] * weight;
                }
            }

            for (int x = 0; x < source.Width; x++)
            {
                target.Row(x)[column] = sums.Samples[x] / total;
            }
        }
    }
}
