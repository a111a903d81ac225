using System.Numerics;

namespace ImageFilters.Fitting;

/// <summary>The light of a scene that is being drawn, as red, green and blue on 0..255.</summary>
internal sealed class Painting
{
    private readonly Vector3[] light;

    public Painting(int width, int height, Func<int, int, Vector3> colour)
    {
        (Width, Height, light) = (width, height, new Vector3[width * height]);
        Change((x, y, _) => colour(x, y));
    }

    public int Width { get; }

    public int Height { get; }

    public static Vector3 ColourOf(RasterImage image, int x, int y)
    {
        int at = (Math.Clamp(y, 0, image.Height - 1) * image.Width + Math.Clamp(x, 0, image.Width - 1)) * image.Channels;
        int step = image.Layout.Colours / 3;
        return new Vector3(image.SampleAt(at), image.SampleAt(at + step), image.SampleAt(at + 2 * step)) * (255f / image.Layout.MaxSample);
    }

    /// <summary>Rises smoothly from 0 to 1 as a value goes from -1 to 1.</summary>
    public static float SoftStep(double value)
    {
        double share = Math.Clamp(value / 2 + 0.5, 0, 1);
        return (float)(share * share * (3 - 2 * share));
    }

    /// <summary>Value noise from 0 to 1, with about one bump to a unit.</summary>
    public static float Noise(double x, double y)
    {
        (int column, int row) = ((int)Math.Floor(x), (int)Math.Floor(y));
        (float across, float down) = (SoftStep(2 * (x - column) - 1), SoftStep(2 * (y - row) - 1));
        float Along(int line) => float.Lerp(Hash(column, line), Hash(column + 1, line), across);
        return float.Lerp(Along(row), Along(row + 1), down);

        static float Hash(int x, int y)
        {
            uint bits = unchecked((uint)(x * 374761393 + y * 668265263));
            bits = unchecked((bits ^ (bits >> 13)) * 1274126177);
            return ((bits ^ (bits >> 16)) & 0xFFFF) / 65535f;
        }
    }

    public void Change(Func<int, int, Vector3, Vector3> change)
    {
        for (int i = 0; i < light.Length; i++)
        {
            light[i] = change(i % Width, i / Width, light[i]);
        }
    }

    /// <summary>Lays a sheet where a map takes the unit square, over the shadow that it casts.</summary>
    public void Lay(RasterImage sheet, Homography map, Vector3 tint, DropShadow shadow)
    {
        Homography back = map.Inverse;
        (double width, double height) = (Distance(0, 0.5, 1, 0.5), Distance(0.5, 0, 0.5, 1));
        int samples = (int)Math.Clamp(Math.Ceiling(sheet.Width / width - 0.3), 1, 4);
        (double left, double top, double right, double bottom) = map.Bounds(-0.1, -0.1, 1.2, 1.2);
        for (int y = (int)Math.Max(0, top); y < Math.Min(Height, bottom); y++)
        {
            for (int x = (int)Math.Max(0, left); x < Math.Min(Width, right); x++)
            {
                float shade = SoftStep(Depth(x + 0.5 - shadow.X, y + 0.5 - shadow.Y) / shadow.Softness);
                float cover = SoftStep(Depth(x + 0.5, y + 0.5));
                Vector3 below = light[y * Width + x] * (1 - (float)shadow.Depth * shade);
                light[y * Width + x] = cover > 0 ? Vector3.Lerp(below, tint * MeanAt(x, y), cover) : below;
            }
        }

        double Distance(double u0, double v0, double u1, double v1) =>
            double.Hypot(map.Apply(u0, v0).X - map.Apply(u1, v1).X, map.Apply(u0, v0).Y - map.Apply(u1, v1).Y);

        // How many pixels a point lies within the sheet.
        double Depth(double x, double y)
        {
            (double u, double v) = back.Apply(x, y);
            return Math.Min(Math.Min(u, 1 - u) * width, Math.Min(v, 1 - v) * height);
        }

        Vector3 MeanAt(int x, int y)
        {
            Vector3 sum = default;
            for (int i = 0; i < samples * samples; i++)
            {
                (double u, double v) = back.Apply(x + (i % samples + 0.5) / samples, y + (i / samples + 0.5) / samples);
                sum += Bilinear(sheet, u * sheet.Width - 0.5, v * sheet.Height - 0.5);
            }

            return sum / (samples * samples);
        }
    }

    public RasterImage ToImage(Random random, double noise)
    {
        byte[] samples = new byte[3 * light.Length];
        for (int i = 0; i < light.Length; i++)
        {
            Vector3 level = light[i] + new Vector3(0.5f + 2.45f * (float)noise * (random.NextSingle() - random.NextSingle()));
            level = Vector3.Clamp(level, Vector3.Zero, new Vector3(255));
            (samples[3 * i], samples[3 * i + 1], samples[3 * i + 2]) = ((byte)level.X, (byte)level.Y, (byte)level.Z);
        }

        return RasterImage.FromSamples(Width, Height, 3, samples);
    }

    private static Vector3 Bilinear(RasterImage image, double x, double y)
    {
        (int left, int top) = ((int)Math.Floor(x), (int)Math.Floor(y));
        Vector3 Along(int row) => Vector3.Lerp(ColourOf(image, left, row), ColourOf(image, left + 1, row), (float)(x - left));
        return Vector3.Lerp(Along(top), Along(top + 1), (float)(y - top));
    }
}

/// <summary>The shadow of a sheet's edge: its offset and half its width in pixels, and the share of the light that it takes.</summary>
internal readonly record struct DropShadow(double X, double Y, double Softness, double Depth);

internal static class Randomness
{
    public static float Between(this Random random, double least, double most) => (float)(least + (most - least) * random.NextDouble());

    /// <summary>A generator whose first numbers do not follow those of the seed before, as <see cref="Random"/>'s own do.</summary>
    public static Random Seeded(int seed) => new(unchecked(seed * seed * 7919 + seed * 104729) & int.MaxValue);
}
