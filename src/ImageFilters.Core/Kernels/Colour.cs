namespace ImageFilters;

/// <summary>The three channels of a vector of pixels, or any three vectors that are treated alike.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Colour<V>(V r, V g, V b)
    where V : unmanaged, ILanes<V>
{
    public readonly V R = r;
    public readonly V G = g;
    public readonly V B = b;

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> operator +(Colour<V> left, Colour<V> right) => new(left.R + right.R, left.G + right.G, left.B + right.B);

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> operator -(Colour<V> left, Colour<V> right) => new(left.R - right.R, left.G - right.G, left.B - right.B);

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> operator *(V weight, Colour<V> colour) => new(weight * colour.R, weight * colour.G, weight * colour.B);

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> operator *(Colour<V> left, Colour<V> right) => new(left.R * right.R, left.G * right.G, left.B * right.B);

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> Load(Planes planes, nint at) =>
        new(V.Load(planes.First + at), V.Load(planes.Second + at), V.Load(planes.Third + at));

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> MultiplyAdd(V weight, Colour<V> colour, Colour<V> addend) =>
        new(V.MultiplyAdd(weight, colour.R, addend.R),
            V.MultiplyAdd(weight, colour.G, addend.G),
            V.MultiplyAdd(weight, colour.B, addend.B));

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> Select(V mask, Colour<V> whereSet, Colour<V> elsewhere) =>
        new(V.Select(mask, whereSet.R, elsewhere.R), V.Select(mask, whereSet.G, elsewhere.G), V.Select(mask, whereSet.B, elsewhere.B));

    [MethodImpl(AggressiveInlining)]
    public V SquaredLength() => V.MultiplyAdd(B, B, V.MultiplyAdd(G, G, R * R));

    /// <summary>
    /// Written out, since a loop with twelve differences and their <see cref="SquaredLength"/> is more than the compiler will inline.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public V SquaredDistance(Planes planes, nint at)
    {
        V red = R - V.Load(planes.First + at), green = G - V.Load(planes.Second + at), blue = B - V.Load(planes.Third + at);
        return V.MultiplyAdd(blue, blue, V.MultiplyAdd(green, green, red * red));
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(Planes planes, nint at)
    {
        R.Store(planes.First + at);
        G.Store(planes.Second + at);
        B.Store(planes.Third + at);
    }
}
