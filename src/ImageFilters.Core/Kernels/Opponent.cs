namespace ImageFilters;

/// <summary>
/// Y = (R + G + B)/3, U = (R - B)/sqrt 6 and V = (R - 2G + B)/sqrt 18: a rotation scaled so that Y stays on 0..255.
/// The noise variances of the three add up to the mean of those of R, G and B. Grey is its own Y.
/// </summary>
internal static unsafe class Opponent
{
    private const float Root6 = 2.449489743f, Root18 = 4.242640687f;

    [MethodImpl(AggressiveInlining)]
    public static Colour<V> ToRgb<V>(Colour<V> yuv)
        where V : unmanaged, ILanes<V>
    {
        V u = Root6 / 2 * yuv.G, v = Root18 / 6 * yuv.B;
        return new(yuv.R + v + u, yuv.R - (v + v), yuv.R + v - u);
    }

    [MethodImpl(HotLoop)]
    public static void FromRgb<V>(Planes planes, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = range.Start; planes.Count == 3 && i < range.End; i += V.Count)
        {
            var rgb = Colour<V>.Load(planes, i);
            V magenta = rgb.R + rgb.B - (rgb.G + rgb.G);
            new Colour<V>(rgb.G + 1f / 3 * magenta, 1 / Root6 * (rgb.R - rgb.B), 1 / Root18 * magenta).Store(planes, i);
        }
    }

    [MethodImpl(HotLoop)]
    public static void ToRgb<V>(Planes planes, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = range.Start; planes.Count == 3 && i < range.End; i += V.Count)
        {
            ToRgb(Colour<V>.Load(planes, i)).Store(planes, i);
        }
    }
}
