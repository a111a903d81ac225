using System.Drawing;

namespace ImageFilters;

/// <summary>The picture that a result's first step was given, and the geometry that leads from it to the result.</summary>
internal sealed record Lineage(ImageHandle Original, ImageGeometry Geometry)
{
    /// <summary>The part of the original, in its pixels, that the result shows.</summary>
    public RectangleF Part => Locate(new RectangleF(0, 0, Geometry.Width, Geometry.Height));

    /// <summary>Where a rectangle of the result lies in the original.</summary>
    public RectangleF Locate(RectangleF area)
    {
        (double left, double top, double right, double bottom) = Geometry.Map.Inverse.Bounds(area.X, area.Y, area.Width, area.Height);
        return RectangleF.FromLTRB((float)left, (float)top, (float)right, (float)bottom);
    }
}
