using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>Functions on vectors of any width.</summary>
internal static unsafe class Lanes
{
    /// <summary>The widest vector, in floats. Rows and planes are padded to it.</summary>
    public const int MaxCount = 16;

    public const float Log2E = 1.44269504f;

    /// <summary>
    /// Whether to use <see cref="WideLanes"/>. .NET advises against them on Xeons that slow their clock for it, but loops as long as ours
    /// gain there too.
    /// </summary>
    public static bool AreWide => Avx512F.IsSupported;

    [MethodImpl(AggressiveInlining)]
    public static V Square<V>(V value)
        where V : unmanaged, ILanes<V> => value * value;

    [MethodImpl(AggressiveInlining)]
    public static V Clamp<V>(V value, V min, V max)
        where V : unmanaged, ILanes<V> => V.Min(V.Max(value, min), max);

    /// <summary>Adds to the vector in memory.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddTo<V>(this V value, float* sum)
        where V : unmanaged, ILanes<V> => (V.Load(sum) + value).Store(sum);

    /// <summary>
    /// 2^x within 4e-6 of its value, for x up to 127. It stops falling at 2^-60, which keeps products clear of slow denormals.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V Exp2<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // Adding 1.5 * 2^23 rounds to a whole number and leaves it, with the exponent's bias, in the low bits.
        const float Rounder = 12582912f + 127f;
        x = V.Max(x, -60f);
        V whole = x + Rounder;
        V rest = x - (whole - Rounder);
        V series = V.MultiplyAdd(V.MultiplyAdd(0.00958285f, rest, 0.05590642f), rest, 0.24024099f);
        series = V.MultiplyAdd(V.MultiplyAdd(series, rest, 0.69312420f), rest, 1f);
        return series * V.ShiftBitsLeft(whole, 23);
    }

    /// <summary>log2 of a positive x, within 4e-6.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Log2<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // x = 2^exponent * m with m in 1..2, and ln m = 2 atanh((m - 1) / (m + 1)).
        V power = x & float.PositiveInfinity;
        V exponent = V.BitsAsNumber(power) * (1f / (1 << 23)) - 127f;
        V z = (x - power) / (x + power);
        V square = z * z;
        return exponent + 2 * Log2E * z * ((((square * (1f / 9) + 1f / 7) * square + 1f / 5) * square + 1f / 3) * square + 1f);
    }

    /// <summary>The least and the greatest value in the square around each lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Range<V>(float* centre, nint stride, int reach, out V least, out V most)
        where V : unmanaged, ILanes<V>
    {
        least = most = V.Load(centre);
        for (nint y = -reach; y <= reach; y++)
        {
            for (float* at = centre + y * stride - reach, last = at + 2 * reach; at <= last; at++)
            {
                (least, most) = (V.Min(least, V.Load(at)), V.Max(most, V.Load(at)));
            }
        }
    }
}
