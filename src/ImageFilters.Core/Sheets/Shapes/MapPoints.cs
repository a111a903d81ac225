using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>A map's values by points of the plane, in which the value (x, y) covers the square from there to (x + 1, y + 1).</summary>
internal static class MapPoints
{
    [MethodImpl(AggressiveInlining)]
    public static Vector2 CentreOf(this Map map, int index) => new(index % map.Width + 0.5f, index / map.Width + 0.5f);

    /// <summary>Of the value that covers a point, or the nearest one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int IndexAt(this Map map, Vector2 point) =>
        Math.Max(0, Math.Min((int)point.Y, map.Height - 1)) * map.Width + Math.Max(0, Math.Min((int)point.X, map.Width - 1));

    [MethodImpl(AggressiveInlining)]
    public static float At(this Map map, Vector2 point) => map[map.IndexAt(point)];

    [MethodImpl(AggressiveInlining)]
    public static float Interpolate(this Map map, Vector2 point) => map.Interpolate(point.X - 0.5f, point.Y - 0.5f);

    /// <summary>A point's distance from the map's border: positive inside, and negative outside.</summary>
    [MethodImpl(AggressiveInlining)]
    public static float DepthOf(this Map map, Vector2 point) =>
        Math.Min(Math.Min(point.X, map.Width - point.X), Math.Min(point.Y, map.Height - point.Y));

    public static Map MaskOf(this Map map, Quad quad, float inset = 0) => map.Where(i => quad.DepthOf(map.CentreOf(i)) > inset);

    public static Vector2 Apply(this Homography map, Vector2 point)
    {
        (double x, double y) = map.Apply(point.X, point.Y);
        return new Vector2((float)x, (float)y);
    }
}
