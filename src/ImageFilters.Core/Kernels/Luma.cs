namespace ImageFilters;

/// <summary>Full-range BT.601. The chroma is left unscaled, as R - Y and B - Y, which makes no difference to a linear filter.</summary>
internal static unsafe class Luma
{
    private const float Red = 0.299f, Green = 0.587f, Blue = 0.114f;

    [MethodImpl(AggressiveInlining)]
    public static V Of<V>(Colour<V> rgb)
        where V : unmanaged, ILanes<V> => rgb.G + Red * (rgb.R - rgb.G) + Blue * (rgb.B - rgb.G);

    /// <summary>The luma of a tile and its margin. That of grey is the plane itself.</summary>
    [MethodImpl(HotLoop)]
    public static float* Of<V>(in Tile tile, Planes rgb)
        where V : unmanaged, ILanes<V>
    {
        if (rgb.Count == 1)
        {
            return rgb.First;
        }

        float* luma = tile.NewPlane();
        (int start, int end) = tile.Cover(tile.Margin);
        for (nint i = start; i < end; i += V.Count)
        {
            Of(Colour<V>.Load(rgb, i)).Store(luma + i);
        }

        return luma;
    }

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> ToRgb<V>(V luma, V redMinusLuma, V blueMinusLuma)
        where V : unmanaged, ILanes<V> =>
        new(luma + redMinusLuma, luma - (Red / Green * redMinusLuma + Blue / Green * blueMinusLuma), luma + blueMinusLuma);
}
