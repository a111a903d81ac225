namespace ImageFilters;

/// <summary>Full-range BT.601. The chroma is left unscaled, as R - Y and B - Y, which makes no difference to a linear filter.</summary>
internal static unsafe class Luma
{
    private const float Red = 0.299f, Green = 0.587f, Blue = 0.114f;

    /// <summary>The picture is all luma, in one channel or in three.</summary>
    public static bool IsGrey(this RasterImage image) => image.Layout.Colours == 1 || image.IsNeutral();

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

    /// <summary>Changes the luma and leaves the chroma.</summary>
    [MethodImpl(HotLoop)]
    public static void Add<V>(float* change, Planes rgb, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (int colour = 0; colour < rgb.Count; colour++)
        {
            float* plane = rgb[colour];
            for (nint i = range.Start; i < range.End; i += V.Count)
            {
                V.Load(change + i).AddTo(plane + i);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> ToRgb<V>(V luma, V redMinusLuma, V blueMinusLuma)
        where V : unmanaged, ILanes<V> =>
        new(luma + redMinusLuma, luma - (Red / Green * redMinusLuma + Blue / Green * blueMinusLuma), luma + blueMinusLuma);
}
