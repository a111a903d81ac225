using System.Numerics;

namespace ImageFilters;

/// <summary>One number for each place of a reduced page. Beyond its border the edge is repeated.</summary>
internal sealed class Map(int width, int height)
{
    private interface ICombiner
    {
        static abstract Vector<float> Combine(Vector<float> first, Vector<float> second);
    }

    public int Width { get; } = width;

    public int Height { get; } = height;

    public float[] Values { get; } = new float[width * height];

    public int Count => Values.Length;

    public float this[int index] => Values[index];

    public float this[int x, int y]
    {
        [MethodImpl(AggressiveInlining)]
        get => Values[Math.Max(0, Math.Min(y, Height - 1)) * Width + Math.Max(0, Math.Min(x, Width - 1))];
    }

    /// <summary>The value that so large a share of the values lie below, from a sample of them; 0 if there are none.</summary>
    public static float Quantile(IReadOnlyList<int> places, Func<int, float> value, double share)
    {
        const int Enough = 2000;
        float[] sample = new float[Math.Min(places.Count, Enough)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = value(places[(int)((long)i * places.Count / sample.Length)]);
        }

        Array.Sort(sample);
        return sample.Length == 0 ? 0 : sample[(int)(share * (sample.Length - 1))];
    }

    /// <summary>A map of this size, from a function of the index.</summary>
    [MethodImpl(HotLoop)]
    public Map With(Func<int, float> value)
    {
        var map = new Map(Width, Height);
        for (int i = 0; i < map.Values.Length; i++)
        {
            map.Values[i] = value(i);
        }

        return map;
    }

    /// <summary>1 where a condition on the index holds, and 0 elsewhere.</summary>
    [MethodImpl(HotLoop)]
    public Map Where(Func<int, bool> condition)
    {
        var map = new Map(Width, Height);
        for (int i = 0; i < map.Values.Length; i++)
        {
            map.Values[i] = condition(i) ? 1 : 0;
        }

        return map;
    }

    /// <summary>A map of this size, with 1 on the given places.</summary>
    public Map Of(ReadOnlySpan<int> places)
    {
        var map = new Map(Width, Height);
        map.Set(places, 1);
        return map;
    }

    public bool Has(int index) => Values[index] > 0;

    public bool IsOnBorder(int index) => index < Width || index >= Count - Width || (index + 1) % Width < 2;

    /// <summary>So many indices from all over the map, by the golden ratio, which falls in step with no width.</summary>
    public int[] Scattered(int count) => [.. Enumerable.Range(0, count).Select(index => (int)(index * 0.6180339887498949 % 1 * Count))];

    /// <summary>The indices of the values above 0.</summary>
    [MethodImpl(HotLoop)]
    public List<int> Places()
    {
        List<int> places = [];
        for (int i = 0; i < Values.Length; i++)
        {
            if (Values[i] > 0)
            {
                places.Add(i);
            }
        }

        return places;
    }

    [MethodImpl(HotLoop)]
    public void Set(ReadOnlySpan<int> places, float value)
    {
        foreach (int place in places)
        {
            Values[place] = value;
        }
    }

    /// <summary>Bilinear, with whole coordinates at the values' centres.</summary>
    [MethodImpl(AggressiveInlining)]
    public float Between(float x, float y)
    {
        (int left, int top) = ((int)MathF.Floor(x), (int)MathF.Floor(y));
        float upper = float.Lerp(this[left, top], this[left + 1, top], x - left);
        float lower = float.Lerp(this[left, top + 1], this[left + 1, top + 1], x - left);
        return float.Lerp(upper, lower, y - top);
    }

    /// <summary>The greatest value in the square around each place.</summary>
    public Map Dilated(int radius) => Windowed<Greatest>(radius, 1);

    public Map Eroded(int radius) => Windowed<Least>(radius, 1);

    /// <summary>Without the dark details that are narrower than the square.</summary>
    public Map Closed(int radius) => Dilated(radius).Eroded(radius);

    public Map Blurred(int radius) => Windowed<Sum>(radius, 1f / ((2 * radius + 1) * (2 * radius + 1)));

    [MethodImpl(HotLoop)]
    public Map Halved()
    {
        var half = new Map((Width + 1) / 2, (Height + 1) / 2);
        for (int y = 0, at = 0; y < Height; y += 2)
        {
            Span<float> upper = Row(y), lower = Row(Math.Min(y + 1, Height - 1));
            for (int x = 0; x < Width; x += 2)
            {
                int next = Math.Min(x + 1, Width - 1);
                half.Values[at++] = 0.25f * (upper[x] + upper[next] + lower[x] + lower[next]);
            }
        }

        return half;
    }

    /// <summary>The values where <paramref name="known"/> is 1, and a smooth continuation of them where it is 0.</summary>
    public Map Continued(Map known) => Continue(With(i => Values[i] * known[i]), known);

    public Span<float> Row(int y) => Values.AsSpan(y * Width, Width);

    /// <summary>Push and pull: what a place lacks in weight it takes from the same at half the size.</summary>
    [MethodImpl(HotLoop)]
    private static Map Continue(Map weighted, Map weights)
    {
        if (weighted.Count == 1)
        {
            return weighted.With(i => weights[i] > 0 ? weighted[i] / weights[i] : 0);
        }

        Map coarse = Continue(weighted.Halved(), weights.Halved()), result = new(weighted.Width, weighted.Height);
        for (int y = 0, i = 0; y < result.Height; y++)
        {
            for (int x = 0; x < result.Width; x++, i++)
            {
                const float Ample = 0.25f;
                result.Values[i] = weights[i] >= Ample
                    ? weighted[i] / weights[i]
                    : (weighted[i] + (Ample - weights[i]) * coarse.Between(0.5f * x - 0.25f, 0.5f * y - 0.25f)) / Ample;
            }
        }

        return result;
    }

    [MethodImpl(HotLoop)]
    private Map Windowed<T>(int radius, float factor)
        where T : ICombiner
    {
        int step = Vector<float>.Count;
        var result = new Map(Width, Height);
        float[] column = new float[Width + 2 * radius + step], other = new float[Width + step];
        for (int y = 0; y < Height; y++)
        {
            Row(Math.Max(y - radius, 0)).CopyTo(column.AsSpan(radius));
            for (int row = y - radius + 1; row <= y + radius; row++)
            {
                Row(Math.Clamp(row, 0, Height - 1)).CopyTo(other);
                for (int x = 0; x < Width; x += step)
                {
                    T.Combine(new Vector<float>(column, radius + x), new Vector<float>(other, x)).CopyTo(column, radius + x);
                }
            }

            column.AsSpan(0, radius).Fill(column[radius]);
            column.AsSpan(radius + Width).Fill(column[radius + Width - 1]);
            for (int x = 0; x < Width; x += step)
            {
                var combined = new Vector<float>(column, x);
                for (int offset = 1; offset <= 2 * radius; offset++)
                {
                    combined = T.Combine(combined, new Vector<float>(column, x + offset));
                }

                (factor * combined).CopyTo(other, x);
            }

            other.AsSpan(0, Width).CopyTo(result.Row(y));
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
