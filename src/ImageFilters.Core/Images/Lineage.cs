using System.Drawing;

namespace ImageFilters;

/// <summary>The picture that a result's first step was given, and the part of it, in its pixels, that the result shows.</summary>
internal sealed record Lineage(ImageHandle Original, RectangleF Part)
{
    public Lineage(RasterImage original)
        : this(new ImageHandle(original), new RectangleF(0, 0, original.Width, original.Height))
    {
    }

    /// <summary>Where a rectangle of a result lies in the original.</summary>
    public RectangleF Locate(RasterImage result, RectangleF area)
    {
        (float across, float down) = (Part.Width / result.Width, Part.Height / result.Height);
        return new RectangleF(Part.X + across * area.X, Part.Y + down * area.Y, across * area.Width, down * area.Height);
    }
}
