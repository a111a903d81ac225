namespace ImageFilters;

/// <summary>The grey that the measures' MATLAB releases work on: round(0.298936 R + 0.587043 G + 0.114021 B).</summary>
internal static unsafe class MeasuredGrey
{
    [MethodImpl(HotLoop)]
    public static float* Read<V>(in Tile tile, RasterImage image)
        where V : unmanaged, ILanes<V>
    {
        Planes planes = tile.ReadColours(image);
        (int start, int end) = tile.Cover(tile.Margin);
        for (nint i = start; i < end; i += V.Count)
        {
            var rgb = Colour<V>.Load(planes, i);
            V.Floor(rgb.G + (0.298936f * (rgb.R - rgb.G) + 0.114021f * (rgb.B - rgb.G)) + 0.5f).Store(planes.First + i);
        }

        return planes.First;
    }
}
