namespace ImageFilters;

/// <summary>
/// A plane of numbers over a reduced page, addressed by index (y * Width + x) or by coordinates, which repeat the edge beyond the border.
/// A mask is a map of 0 and 1. <see cref="Morphology"/>, <see cref="Component"/> and <see cref="Inpainting"/> work on maps.
/// </summary>
internal sealed class Map(int width, int height)
{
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
    public static float Quantile(IReadOnlyList<int> indices, Func<int, float> value, double share)
    {
        const int Enough = 2000;
        float[] sample = new float[Math.Min(indices.Count, Enough)];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = value(indices[(int)((long)i * indices.Count / sample.Length)]);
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

    /// <summary>A map of this size, with 1 at the given indices.</summary>
    public Map MaskOf(ReadOnlySpan<int> indices)
    {
        var map = new Map(Width, Height);
        map.Set(indices, 1);
        return map;
    }

    /// <summary>The mask of where this map and another are both above 0.</summary>
    public Map And(Map other) => Where(i => Has(i) && other.Has(i));

    public Map Or(Map other) => Where(i => Has(i) || other.Has(i));

    public Map Except(Map other) => Where(i => Has(i) && !other.Has(i));

    public Map Inverted() => Where(i => !Has(i));

    public bool Has(int index) => Values[index] > 0;

    public bool IsOnBorder(int index) => index < Width || index >= Count - Width || (index + 1) % Width < 2;

    /// <summary>So many indices from all over the map, by the golden ratio, which falls in step with no width.</summary>
    public int[] SampleIndices(int count) => [.. Enumerable.Range(0, count).Select(index => (int)(index * 0.6180339887498949 % 1 * Count))];

    /// <summary>The indices of the values above 0.</summary>
    [MethodImpl(HotLoop)]
    public List<int> Indices()
    {
        List<int> indices = [];
        for (int i = 0; i < Values.Length; i++)
        {
            if (Values[i] > 0)
            {
                indices.Add(i);
            }
        }

        return indices;
    }

    [MethodImpl(HotLoop)]
    public void Set(ReadOnlySpan<int> indices, float value)
    {
        foreach (int index in indices)
        {
            Values[index] = value;
        }
    }

    /// <summary>Bilinear, with whole coordinates at the values' centres.</summary>
    [MethodImpl(AggressiveInlining)]
    public float Interpolate(float x, float y)
    {
        (int left, int top) = ((int)MathF.Floor(x), (int)MathF.Floor(y));
        float upper = float.Lerp(this[left, top], this[left + 1, top], x - left);
        float lower = float.Lerp(this[left, top + 1], this[left + 1, top + 1], x - left);
        return float.Lerp(upper, lower, y - top);
    }

    /// <summary>The means of squares of 2 by 2.</summary>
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

    public Span<float> Row(int y) => Values.AsSpan(y * Width, Width);
}
