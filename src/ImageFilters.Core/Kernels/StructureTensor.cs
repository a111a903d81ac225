namespace ImageFilters;

/// <summary>The summed products of a window's gradients, (xx xy; xy yy), and the singular values of those gradients.</summary>
internal readonly unsafe struct StructureTensor<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The singular values, S1 at least S2.</summary>
    public readonly V S1, S2;

    /// <summary>The cosine and sine of twice the angle of the strongest gradient; both 0 where no direction leads.</summary>
    public readonly V Cos, Sin;

    private const float Tiny = 1e-12f;

    [MethodImpl(AggressiveInlining)]
    public StructureTensor(V xx, V xy, V yy)
    {
        V spread = V.Sqrt(Lanes.Square(xx - yy) + Lanes.Square(xy + xy));
        V larger = 0.5f * (xx + yy + spread);

        // The smaller eigenvalue comes from the determinant: as a difference it would be all rounding at a clean edge.
        S1 = V.Sqrt(larger);
        S2 = V.Min(S1, V.Sqrt(V.Max(xx * yy - xy * xy, 0f) / V.Max(larger, Tiny)));
        V scale = 1f / V.Max(spread, Tiny);
        Cos = (xx - yy) * scale;
        Sin = (xy + xy) * scale;
    }

    /// <summary>(s1 - s2) / (s1 + s2), or 0.</summary>
    public V Coherence
    {
        [MethodImpl(AggressiveInlining)]
        get => (S1 - S2) / V.Max(S1 + S2, Tiny);
    }

    [MethodImpl(AggressiveInlining)]
    public static StructureTensor<V> Load(Planes products, nint at) =>
        new(V.Load(products.First + at), V.Load(products.Second + at), V.Load(products.Third + at));

    /// <summary>One gradient's products, in the order that <see cref="Load"/> reads.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Colour<V> Products(V dx, V dy) => new(dx * dx, dx * dy, dy * dy);
}
