namespace ImageFilters.Cmdlets;

/// <summary>The whole original as it lay, beside a result that has been turned or cropped.</summary>
/// <param name="Preview">The original alone.</param>
/// <param name="Outlines">In shares of the original's sides: what is outside any of them was cut off. Empty if nothing was.</param>
internal sealed record OriginalView(Comparison Preview, IReadOnlyList<(double X, double Y)[]> Outlines)
{
    public static OriginalView Of(RasterImage original, ImageGeometry geometry)
    {
        // Less than a pixel would not show.
        (double left, double top, double right, double bottom) = geometry.Projection.Bounds(0, 0, original.Width, original.Height);
        var kept = geometry.Kept;
        bool isWhole = left > -1 && top > -1 && right < geometry.Width + 1 && bottom < geometry.Height + 1
            && kept.Right - kept.Left > original.Width - 1 && kept.Bottom - kept.Top > original.Height - 1;

        (double X, double Y)[] canvas = Corners(geometry.MapOfShares.Inverse, 0, 0, 1, 1);
        Affine toShares = Affine.Scaling(1.0 / original.Width, 1.0 / original.Height);
        return new OriginalView(
            Comparison.OfWhole(null, original),
            isWhole ? [] : [canvas, Corners(toShares, kept.Left, kept.Top, kept.Right, kept.Bottom)]);
    }

    private static (double X, double Y)[] Corners(Homography map, double left, double top, double right, double bottom) =>
        [map.Apply(left, top), map.Apply(right, top), map.Apply(right, bottom), map.Apply(left, bottom)];
}
