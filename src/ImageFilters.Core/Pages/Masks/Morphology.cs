using System.Numerics;

namespace ImageFilters;

/// <summary>Grey-scale morphology and the box blur of a map, each with a square of 2 * radius + 1 values a side.</summary>
internal static class Morphology
{
    private interface ICombiner
    {
        static abstract Vector<float> Combine(Vector<float> first, Vector<float> second);
    }

    /// <summary>The greatest value in each square: a mask grows.</summary>
    public static Map Dilated(this Map map, int radius) => Filter<Greatest>(map, radius, 1);

    /// <summary>The least value in each square: a mask shrinks.</summary>
    public static Map Eroded(this Map map, int radius) => Filter<Least>(map, radius, 1);

    /// <summary>Without the dark details, or a mask's gaps, that are narrower than the square.</summary>
    public static Map Closed(this Map map, int radius) => map.Dilated(radius).Eroded(radius);

    /// <summary>Without the light details, or a mask's parts, that are narrower than the square.</summary>
    public static Map Opened(this Map map, int radius) => map.Eroded(radius).Dilated(radius);

    public static Map Blurred(this Map map, int radius) => Filter<Sum>(map, radius, 1f / ((2 * radius + 1) * (2 * radius + 1)));

    /// <summary>A separable filter: for each row, first down the square's columns and then across.</summary>
    [MethodImpl(HotLoop)]
    private static Map Filter<T>(Map map, int radius, float factor)
        where T : ICombiner
    {
        (int width, int height, int step) = (map.Width, map.Height, Vector<float>.Count);
        var result = new Map(width, height);
        float[] column = new float[width + 2 * radius + step], other = new float[width + step];
        for (int y = 0; y < height; y++)
        {
            map.Row(Math.Max(y - radius, 0)).CopyTo(column.AsSpan(radius));
            for (int row = y - radius + 1; row <= y + radius; row++)
            {
                map.Row(Math.Clamp(row, 0, height - 1)).CopyTo(other);
                for (int x = 0; x < width; x += step)
                {
                    T.Combine(new Vector<float>(column, radius + x), new Vector<float>(other, x)).CopyTo(column, radius + x);
                }
            }

            column.AsSpan(0, radius).Fill(column[radius]);
            column.AsSpan(radius + width).Fill(column[radius + width - 1]);
            for (int x = 0; x < width; x += step)
            {
                var combined = new Vector<float>(column, x);
                for (int offset = 1; offset <= 2 * radius; offset++)
                {
                    combined = T.Combine(combined, new Vector<float>(column, x + offset));
                }

                (factor * combined).CopyTo(other, x);
            }

            other.AsSpan(0, width).CopyTo(result.Row(y));
        }

        return result;
    }

    private readonly struct Greatest : ICombiner
    {
        public static Vector<float> Combine(Vector<float> first, Vector<float> second) => Vector.MaxNative(first, second);
    }

    private readonly struct Least : ICombiner
    {
        public static Vector<float> Combine(Vector<float> first, Vector<float> second) => Vector.MinNative(first, second);
    }

    private readonly struct Sum : ICombiner
    {
        public static Vector<float> Combine(Vector<float> first, Vector<float> second) => first + second;
    }
}
