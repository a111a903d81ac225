using System.Drawing;

namespace ImageFilters;

/// <summary>The picture that a result's first step was given, and the part of it, in its pixels, that the result shows.</summary>
internal sealed record Lineage(ImageHandle Original, RectangleF Part)
{
    public Lineage(ImageHandle original, ImageGeometry geometry)
        : this(original, new RectangleF((float)geometry.Part.X, (float)geometry.Part.Y, (float)geometry.Part.Width, (float)geometry.Part.Height))
    {
    }

    /// <summary>Where a rectangle of a result lies in the original.</summary>
    public RectangleF Locate(RasterImage result, RectangleF area)
    {
        (float across, float down) = (Part.Width / result.Width, Part.Height / result.Height);
        return new RectangleF(Part.X + across * area.X, Part.Y + down * area.Y, across * area.Width, down * area.Height);
    }
}
