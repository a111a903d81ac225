namespace ImageFilters;

/// <summary>BM3D's gains, and the window through which its blocks are summed.</summary>
internal static unsafe class Shrinkage
{
    /// <summary>Kaiser's window with beta 2, which fades each block towards its edge.</summary>
    public static ReadOnlySpan<float> Window => [0.4387f, 0.6813f, 0.8768f, 0.9858f, 0.9858f, 0.8768f, 0.6813f, 0.4387f];

    /// <summary>1 for a coefficient above the threshold, given in deviations, and 0 for the rest.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Hard<V>(V coefficient, V variance, float deviations)
        where V : unmanaged, ILanes<V> => (coefficient * coefficient > deviations * deviations * variance) & 1f;

    /// <summary>Wiener's gain, with a first estimate standing in for the clean coefficient.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Wiener<V>(V estimate, V variance)
        where V : unmanaged, ILanes<V>
    {
        V power = estimate * estimate;
        return power / (power + variance);
    }

    /// <summary>
    /// Undoes the DCT of eight vectors, a column each lane, and adds the pixels and their weight down a plane through the window.
    /// </summary>
    [MethodImpl(HotLoop)]
    public static void AddColumn<V>(float* spectrum, V weight, float* sums, float* weights, nint stride)
        where V : unmanaged, ILanes<V>
    {
        Dct.Inverse<V>(spectrum, V.Count, spectrum, V.Count);
        for (int y = 0; y < Dct.Size; y++)
        {
            (Window[y] * V.Load(spectrum + y * V.Count)).AddTo(sums + y * stride);
            (Window[y] * weight).AddTo(weights + y * stride);
        }
    }

    [MethodImpl(HotLoop)]
    public static void Divide<V>(float* sums, float* weights, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            (V.Load(sums + i) / V.Load(weights + i)).Store(sums + i);
        }
    }
}
